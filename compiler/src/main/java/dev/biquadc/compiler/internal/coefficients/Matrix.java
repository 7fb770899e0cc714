package dev.biquadc.compiler.internal.coefficients;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;

/** A matrix as MATLAB or NumPy prints it, or as either language writes one. */
final class Matrix {
  /** What may stand round the numbers and changes none of them. */
  private static final String WRAPPING =
      "(?:np|numpy)\\.\\w++|\\barray\\b|\\bdtype\\h*+=\\h*+[\\w.'\"]++|'(?=\\h*+;?\\h*+$)";

  private Matrix() {}

  /** The rows from the first bracket that starts a line. */
  static List<Rows.Row> afterTitle(Span text) {
    return rows(
        text.between(
            text.find("^\\h*+(?:\\(|\\[|\\{|(?:np\\.)?array\\()").get(0).start(), text.end()));
  }

  /** Never empty, and no row is. */
  static List<Rows.Row> rows(Span given) {
    Span text = given.without(WRAPPING);
    double factor = 1;
    for (MatchResult common : text.find("\\A\\s*+(" + Span.NUMBER + ")\\h*+\\*")) {
      factor = text.number(common.group(1));
      text = text.between(common.end(), text.end());
    }
    List<Rows.Row> rows = new ArrayList<>();
    for (Span block : text.split("^\\h*+columns? \\d++.*")) {
      List<Span> lines = lines(block);
      if (!rows.isEmpty() && lines.size() != rows.size()) {
        throw block.error(
            "these columns have " + lines.size() + " rows, and those before have " + rows.size(),
            "paste the whole matrix");
      }
      for (int i = 0; i < lines.size(); i++) {
        if (i == rows.size()) {
          rows.add(new Rows.Row(lines.get(i), new ArrayList<>()));
        }
        for (double value : lines.get(i).without("\\.\\.\\.\\h*+$").numbers()) {
          rows.get(i)
              .values()
              .add(
                  factor == 1
                      ? value
                      : BigDecimal.valueOf(value)
                          .multiply(BigDecimal.valueOf(factor))
                          .doubleValue());
        }
      }
    }
    rows.removeIf(row -> row.size() == 0);
    if (rows.isEmpty()) {
      throw given.error("there is no number here", "give the coefficients");
    }
    return rows;
  }

  /**
   * Where there are several lists, each is a row however it wraps. Otherwise a line or a semicolon
   * ends one.
   */
  private static List<Span> lines(Span block) {
    List<MatchResult> lists = block.find("[\\[{][^\\[\\]{}]*+[\\]}]");
    if (lists.size() > 1 || block.has("[\\[{]\\s*+[\\[{]")) {
      return block.split("[\\]}]").stream().filter(part -> !part.words().isEmpty()).toList();
    }
    return block.split(";|(?<!\\.\\.\\.\\h{0,8})\\n").stream()
        .filter(part -> !part.words().isEmpty())
        .toList();
  }

  /** All the values of a row or a column. */
  static double[] vector(Span text) {
    return rows(text).stream()
        .flatMap(row -> row.values().stream())
        .mapToDouble(value -> value)
        .toArray();
  }
}
