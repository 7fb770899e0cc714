package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.internal.io.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.stream.IntStream;

/** Reads lists of b0=..., as miniDSP, REW and many calculators write them. */
final class NamedValues {
  private static final String ENTRY =
      "\\bbiquad\\h*+\\d*+|\\b([ab][012])\\h*+=\\h*+([^\\s,;]++(?:,\\d[^\\s,;]*+)?)";
  private static final List<String> NAMES = List.of("b0", "b1", "b2", "a1", "a2");

  private NamedValues() {}

  static Imported read(Span file, Optional<Layout> given) {
    Span text = file.without("(?:#|%|//).*");
    List<MatchResult> entries = text.find(ENTRY);
    int first =
        IntStream.range(0, entries.size())
            .filter(i -> entries.get(i).group(1) != null)
            .findFirst()
            .orElseThrow(() -> text.error("there is no b0= here", "is minidsp the right layout?"));
    Span list = text.between(entries.get(first).start(), text.end());
    for (Span stray : list.without(ENTRY + "|:").words()) {
      throw stray.error(
          Excerpt.quoted(stray.text()) + " is not part of a biquad",
          "give b0, b1, b2, a1 and a2, each as name=number");
    }
    // Only miniDSP's own headings vouch for the signs. An a0 is the textbook's.
    Layout layout =
        given.orElseGet(
            () -> {
              if (list.has("\\ba0\\h*+=")) {
                return Layout.SOS;
              } else if (text.has("\\bbiquad\\h*+\\d++\\h*+[,;\\t]?[\\h,;]*+(?:$|b0)")) {
                return Layout.MINIDSP;
              }
              throw list.ambiguous("a list of b0, b1, b2, a1 and a2", Layout.SOS5, Layout.MINIDSP);
            });
    if (layout == Layout.BA || layout.isShifted()) {
      throw list.error(
          "named coefficients cannot be read as " + layout.word(),
          "give the layout sos5 or minidsp");
    }
    List<double[]> sections = new ArrayList<>();
    Map<String, Double> values = new HashMap<>();
    Span start = list;
    for (MatchResult entry : entries.subList(first, entries.size())) {
      String name = entry.group(1) == null ? "" : entry.group(1).toLowerCase(Locale.ROOT);
      if (!values.isEmpty() && (name.isEmpty() || values.containsKey(name))) {
        sections.add(row(values, layout, start));
        values.clear();
        start = text.group(entry, 0);
      }
      if (!name.isEmpty()) {
        values.put(name, text.group(entry, 2).localNumber(entry.group(2)));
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

  private static double[] row(Map<String, Double> values, Layout layout, Span place) {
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
