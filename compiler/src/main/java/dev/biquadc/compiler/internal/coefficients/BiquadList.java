package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.internal.coefficients.Tokenizer.Syntax;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads lists of b0=..., as miniDSP, REW and many calculators write them. */
final class BiquadList {
  private static final List<String> NAMES = List.of("b0", "b1", "b2", "a1", "a2");
  private static final Pattern ENTRY = Pattern.compile("(?i)\\b[ab][012]\\h*+[=:]");
  private static final Pattern HEADING =
      Pattern.compile("(?i)\\bbiquad\\h*+\\d++[\\h,;]*+(?:$|b0)");

  private BiquadList() {}

  static Imported read(List<SourceLine> lines, Optional<CoefficientLayout> given) {
    Tokens tokens = Tokenizer.read(lines, Syntax.TEXT);
    while (!(tokens.peek(1).is("=", ":") && ENTRY.matcher(tokens.peek().text() + "=").matches())) {
      if (!tokens.hasNext()) {
        throw lines.get(0).error("there is no b0= here", "is minidsp the right layout?");
      }
      tokens.next();
    }
    SourceLine start = tokens.peek().line();
    Printout.requirePlainTitle(
        lines.subList(0, start.number() - 1).stream()
            .filter(line -> !line.text().strip().matches("(?:#|%|//).*"))
            .toList());
    CoefficientLayout layout =
        layout(
            given,
            tokens.rest().stream().anyMatch(token -> token.is("a0")),
            lines.stream().anyMatch(line -> line.has(HEADING)),
            start);
    List<double[]> sections = new ArrayList<>();
    Map<String, Double> values = new HashMap<>();
    while (tokens.hasNext()) {
      if (tokens.take(",", ";", ":", "\n", "(", ")", "{", "}", "[", "]")) {
        continue;
      }
      Token name = tokens.next();
      boolean heading = name.lowerCase().matches("(?:biquad|section|stage)\\d*+");
      if (!values.isEmpty() && (heading || values.containsKey(name.lowerCase()))) {
        sections.add(row(values, layout, start));
        values.clear();
        start = name.line();
      }
      if (heading) {
        if (tokens.peek().isNumber()) {
          tokens.next();
        }
      } else if (name.lowerCase().matches("[ab][012]") && tokens.take("=", ":")) {
        values.put(name.lowerCase(), tokens.signedNumber());
      } else {
        throw name.error(
            name.quoted() + " is not part of a biquad",
            "give b0, b1, b2, a1 and a2, each as name=number");
      }
    }
    sections.add(row(values, layout, start));
    // The device's unused biquads pass their input on.
    List<double[]> used =
        sections.stream()
            .filter(row -> !Arrays.equals(row, new double[] {1, 0, 0, 1, 0, 0}))
            .toList();
    return Imported.sections(layout, used.isEmpty() ? sections.subList(0, 1) : used);
  }

  /** Only miniDSP's own headings vouch for its signs. An a0 is the textbook's. */
  static CoefficientLayout layout(
      Optional<CoefficientLayout> given, boolean hasA0, boolean hasHeadings, SourceLine place) {
    if (given.isEmpty() && !hasA0 && !hasHeadings) {
      throw place.ambiguous(
          "a list of b0, b1, b2, a1 and a2", CoefficientLayout.SOS5, CoefficientLayout.MINIDSP);
    }
    CoefficientLayout layout =
        given.orElse(hasA0 ? CoefficientLayout.SOS : CoefficientLayout.MINIDSP);
    if (layout == CoefficientLayout.BA || layout == CoefficientLayout.FIR || layout.isShifted()) {
      throw place.error(
          "named coefficients cannot be read as " + layout.word(),
          "give the layout sos5 or minidsp");
    }
    return layout;
  }

  static double[] row(Map<String, Double> values, CoefficientLayout layout, SourceLine place) {
    for (String name : values.keySet()) {
      if (!NAMES.contains(name) && !name.equals("a0")) {
        throw place.error(
            name + " has no place in a biquad",
            "give a filter of a higher order as the arrays b and a");
      }
    }
    double[] v = new double[NAMES.size()];
    for (int i = 0; i < v.length; i++) {
      Double value = values.get(NAMES.get(i));
      if (value == null) {
        throw place.error(
            "this biquad has no " + NAMES.get(i),
            "give b0, b1, b2, a1 and a2, with zeros if need be");
      }
      v[i] = value + 0.0;
    }
    double[] row = layout.row(v[0], v[1], v[2], v[3], v[4]);
    row[3] = values.getOrDefault("a0", 1.0);
    return row;
  }
}
