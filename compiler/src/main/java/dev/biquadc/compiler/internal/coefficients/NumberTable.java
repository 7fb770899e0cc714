package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Excerpt;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** Reads rows of numbers as a spreadsheet or a program saved them, with or without column names. */
final class NumberTable {
  private static final List<String> NAMES = List.of("b0", "b1", "b2", "a0", "a1", "a2");

  /** A column of another name is a remark, unless it looks as if it changes the filter. */
  private static final String UNREAD = "-?[ab]-?\\d++|.*(shift|gain|scale).*";

  private NumberTable() {}

  static Imported read(Span text, Rows meaning) {
    List<Span> lines =
        text.split("\\n").stream()
            .filter(line -> line.has("[^\\s,;\"]") && !line.has("\\Asep="))
            .toList();
    int first =
        IntStream.range(0, lines.size())
            .filter(i -> isData(lines.get(i)))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        text.file(),
                        "holds no coefficients in a layout that biquadc knows",
                        "a filter file needs a [design] table; docs/coefficient-files.md lists the layouts"));
    char delimiter = delimiter(lines.get(first).text().strip());
    List<String> names =
        first == 0
            ? List.of()
            : cells(lines.get(first - 1), delimiter).stream()
                .map(name -> name.toLowerCase(Locale.ROOT).replaceAll("[_ ]", ""))
                .toList();
    // pandas numbers its columns, and perhaps its rows.
    if (String.join(" ", cells(lines.get(first), delimiter)).strip().equals("0 1 2 3 4 5")
        && first + 1 < lines.size()) {
      names =
          cells(lines.get(first++), delimiter).stream()
              .map(name -> name.isEmpty() ? "" : NAMES.get(Integer.parseInt(name)))
              .toList();
    }
    boolean named = names.stream().anyMatch(NAMES::contains);
    List<Rows.Row> rows = new ArrayList<>();
    for (Span line : lines.subList(first, lines.size())) {
      List<String> cells = cells(line, delimiter);
      rows.add(
          Rows.Row.of(
              line,
              named
                  ? ordered(names, cells, line)
                  : cells.stream().mapToDouble(line::localNumber).toArray()));
    }
    return (named && names.contains("a0") ? meaning.orElse(Layout.SOS) : meaning).read(rows);
  }

  /** A title can have numbers in it, but not mostly numbers. A faulty row must not pass for one. */
  private static boolean isData(Span line) {
    List<String> words =
        Arrays.stream(line.text().split("[\\s,;\"]+")).filter(word -> !word.isEmpty()).toList();
    return 2
            * words.stream()
                .filter(word -> word.matches("[-+.]*+\\d.*|(?i:[-+]?(nan|inf))"))
                .count()
        > words.size();
  }

  private static char delimiter(String line) {
    if (line.matches(".*;.*\\d.*")) {
      return ';';
    } else if (line.contains("\t") && !line.matches(".*,\\s.*")) {
      return '\t';
    }
    return line.matches(".*[^\\s,]\\s++[^\\s,].*") ? ' ' : ',';
  }

  private static List<String> cells(Span line, char delimiter) {
    String text = delimiter == ' ' ? line.text().strip().replaceAll("\\s+", " ") : line.text();
    CSVFormat format =
        CSVFormat.RFC4180.builder().setDelimiter(delimiter).setIgnoreSurroundingSpaces(true).get();
    try (CSVParser parser =
        CSVParser.parse(text.replaceFirst("(?<![\\s,;])[\\s,;]++$", ""), format)) {
      return parser.getRecords().get(0).toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of(line.text());
    }
  }

  /** The named columns in the usual order, with a gain column multiplied in. */
  private static double[] ordered(List<String> names, List<String> cells, Span line) {
    if (cells.size() != names.size()) {
      throw line.error(
          "the row has " + cells.size() + " values, and the header has " + names.size() + " names",
          "with decimal commas, put semicolons or tabs between the values");
    }
    double gain = 1;
    for (String name : names) {
      if (name.matches("g|k|gain|scale")) {
        gain *= line.localNumber(cells.get(names.indexOf(name)));
      } else if (NAMES.contains(name)
          ? names.indexOf(name) != names.lastIndexOf(name)
          : name.matches(UNREAD)) {
        throw line.error(
            "the column " + Excerpt.quoted(name) + " is repeated, or has no place in a section",
            "keep one each of b0, b1, b2, a0, a1 and a2, and optionally gain");
      }
    }
    DoubleStream.Builder row = DoubleStream.builder();
    for (String name : NAMES) {
      if (names.contains(name)) {
        row.add(
            line.localNumber(cells.get(names.indexOf(name))) * (name.startsWith("b") ? gain : 1));
      } else if (!name.equals("a0")) {
        throw line.error("the table has no column " + name, "add it, with zeros if need be");
      }
    }
    return row.build().toArray();
  }
}
