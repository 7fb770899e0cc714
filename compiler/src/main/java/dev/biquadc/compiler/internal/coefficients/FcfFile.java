package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.internal.io.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;

/**
 * Reads the coefficient file of MATLAB's filter designer: headings, each with its numbers below.
 */
final class FcfFile {
  private FcfFile() {}

  static Imported read(Span file) {
    for (MatchResult format : file.find("coefficient format\\h*+:\\h*+(?!decimal)(\\w++)")) {
      throw file.group(format, 1)
          .error(
              "the coefficients are in " + Excerpt.of(format.group(1)),
              "export them again with the format Decimal");
    }
    Span text = file.without("\\t").without("[%#].*|^\\h*+(?:(?:section|stage)\\h*+|-{3,}+\\h*+)$");
    List<MatchResult> headings = text.find("^\\h*+(quantized |reference )?([a-z][a-z ]*+):");
    boolean quantized = text.has("^\\h*+quantized ");
    Map<String, List<Span>> blocks = new HashMap<>();
    boolean begun = false;
    for (int i = 0; i < headings.size(); i++) {
      MatchResult heading = headings.get(i);
      String name =
          heading
              .group(2)
              .strip()
              .toLowerCase(Locale.ROOT)
              .replaceFirst("^(output )?gain$", "scale values");
      Span body =
          text.between(
              heading.end(), i + 1 < headings.size() ? headings.get(i + 1).start() : text.end());
      boolean known =
          List.of("sos matrix", "scale values", "numerator", "denominator").contains(name);
      if (begun && !known) {
        throw text.group(heading, 2)
            .error(
                Excerpt.quoted(name) + " is not a heading that biquadc knows",
                "export the filter as second-order sections");
      }
      begun |= known;
      // Where both are given, the quantized values are those that run.
      if (known && !(quantized && "reference ".equalsIgnoreCase(heading.group(1)))) {
        blocks.computeIfAbsent(name, unused -> new ArrayList<>()).add(body);
      }
    }
    return filter(text, name -> blocks.getOrDefault(name, List.of()));
  }

  private static Imported filter(Span text, Function<String, List<Span>> blocks) {
    List<Span> tops = blocks.apply("numerator");
    List<Span> bottoms = blocks.apply("denominator");
    List<Span> scales = blocks.apply("scale values");
    List<double[]> sections = new ArrayList<>();
    if (tops.size() == 1
        && bottoms.size() <= 1
        && scales.isEmpty()
        && blocks.apply("sos matrix").isEmpty()) {
      return Imported.polynomials(
          Layout.FCF,
          Matrix.vector(tops.get(0)),
          bottoms.isEmpty() ? new double[] {1} : Matrix.vector(bottoms.get(0)));
    }
    blocks
        .apply("sos matrix")
        .forEach(
            matrix ->
                sections.addAll(
                    new Rows(Optional.of(Layout.SOS), Optional.empty())
                        .sections(Matrix.rows(matrix))));
    if (tops.size() != bottoms.size() || sections.isEmpty() == tops.isEmpty()) {
      throw text.error(
          "the headings do not make one filter",
          "give an SOS Matrix with its Scale Values, or a Denominator for each Numerator");
    }
    for (int i = 0; i < tops.size(); i++) {
      sections.addAll(
          Rows.factored(Matrix.vector(tops.get(i)), Matrix.vector(bottoms.get(i)), tops.get(i)));
    }
    if (!scales.isEmpty()) {
      Rows.withGains(
          sections,
          scales.stream().flatMapToDouble(scale -> Arrays.stream(Matrix.vector(scale))).toArray(),
          scales.get(0));
    }
    return Imported.sections(Layout.FCF, sections);
  }
}
