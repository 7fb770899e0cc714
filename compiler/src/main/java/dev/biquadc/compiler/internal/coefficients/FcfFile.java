package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.internal.io.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the coefficient file of MATLAB's filter designer: headings, each with its numbers below.
 */
final class FcfFile {
  private static final Pattern FORMAT =
      Pattern.compile("(?i)coefficient\\h++format\\h*+:\\h*+(?!decimal)(\\w++)");
  private static final Pattern HEADING =
      Pattern.compile("(?i)^\\h*+(?:(quantized|reference)\\h++)?([a-z][a-z\\h]*+):");
  private static final Pattern RULE =
      Pattern.compile("(?i)^\\h*+(?:(?:section|stage)\\h*+(?:#.*+)?|-{3,}+\\h*+)$");
  private static final List<String> KNOWN =
      List.of("sos matrix", "scale values", "numerator", "denominator");

  /** A heading, and the lines from it to the next. */
  private record HeadedLines(String name, boolean reference, List<SourceLine> lines) {
    double[] vector() {
      return Printout.read(lines).vector(lines.get(0));
    }
  }

  private FcfFile() {}

  static Imported read(List<SourceLine> lines) {
    List<HeadedLines> blocks = new ArrayList<>();
    boolean quantized = false;
    for (SourceLine line : lines) {
      Matcher format = FORMAT.matcher(line.text());
      Matcher heading = HEADING.matcher(line.text());
      if (format.find()) {
        throw line.error(
            "the coefficients are in " + Excerpt.of(format.group(1)),
            "export them again with the format Decimal");
      }
      String name =
          heading.find()
              ? heading
                  .group(2)
                  .strip()
                  .toLowerCase(Locale.ROOT)
                  .replaceAll("\\h++", " ")
                  .replaceFirst("^(output )?gain$", "scale values")
              : "";
      if (KNOWN.contains(name)) {
        quantized |= "quantized".equalsIgnoreCase(heading.group(1));
        blocks.add(
            new HeadedLines(
                name,
                "reference".equalsIgnoreCase(heading.group(1)),
                new ArrayList<>(List.of(line.with(line.text().substring(heading.end()))))));
      } else if (blocks.isEmpty()) {
        if (!line.text().strip().matches("[%#].*")) {
          Printout.requirePlainTitle(List.of(line));
        }
      } else if (!name.isEmpty()) {
        throw line.error(
            Excerpt.quoted(name) + " is not a heading that biquadc knows",
            "export the filter as second-order sections");
      } else if (!line.has(RULE)) {
        blocks.get(blocks.size() - 1).lines.add(line);
      }
    }
    // Where both are given, the quantized values are those that run.
    if (quantized) {
      blocks.removeIf(HeadedLines::reference);
    }
    return filter(
        lines.get(0), name -> blocks.stream().filter(block -> block.name.equals(name)).toList());
  }

  private static Imported filter(SourceLine start, Function<String, List<HeadedLines>> blocks) {
    List<HeadedLines> tops = blocks.apply("numerator");
    List<HeadedLines> bottoms = blocks.apply("denominator");
    List<HeadedLines> scales = blocks.apply("scale values");
    List<double[]> sections = new ArrayList<>();
    if (tops.size() == 1
        && bottoms.size() <= 1
        && scales.isEmpty()
        && blocks.apply("sos matrix").isEmpty()) {
      return Imported.polynomials(
          CoefficientLayout.FCF,
          tops.get(0).vector(),
          bottoms.isEmpty() ? new double[] {1} : bottoms.get(0).vector());
    }
    for (HeadedLines matrix : blocks.apply("sos matrix")) {
      sections.addAll(
          CoefficientRows.sections(Printout.read(matrix.lines).realRows(matrix.lines.get(0))));
    }
    if (tops.size() != bottoms.size() || sections.isEmpty() == tops.isEmpty()) {
      throw start.error(
          "the headings do not make one filter",
          "give an SOS Matrix with its Scale Values, or a Denominator for each Numerator");
    }
    for (int i = 0; i < tops.size(); i++) {
      sections.addAll(
          CoefficientRows.factored(
              tops.get(i).vector(), bottoms.get(i).vector(), tops.get(i).lines.get(0)));
    }
    if (!scales.isEmpty()) {
      CoefficientRows.withGains(
          sections,
          scales.stream().flatMapToDouble(scale -> Arrays.stream(scale.vector())).toArray(),
          scales.get(0).lines.get(0));
    }
    return Imported.sections(CoefficientLayout.FCF, sections);
  }
}
