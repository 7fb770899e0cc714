package dev.biquadc.compiler.internal.signal;

import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Excerpt;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What stands between the cells of a table.
 *
 * @param warnings the guess that was made, if the file allows another reading
 */
record Delimiter(char mark, List<Diagnostic> warnings) {
  private static final Pattern DECLARED = Pattern.compile("(?i)\\s*+sep=([,;\\t|])");

  /** A longer row is judged by its start. */
  private static final int JUDGED_CHARS = 400;

  /** Judged on rows of samples, since a title or a name may hold any character. */
  static Delimiter of(Path file, String head, boolean real) {
    Matcher declared = DECLARED.matcher(head);
    if (declared.lookingAt()) {
      return certain(declared.group(1).charAt(0));
    }
    List<String> rows =
        head.lines()
            .map(String::strip)
            .filter(
                text ->
                    text.matches(
                        "[^#\\p{L}\\d]*+\\d(?:[^\\p{L}]|[eE](?=[-+\\d])){0,300}+(?:$|(?<=\\d)T\\d.*)"))
            .limit(200)
            .toList();
    String first =
        rows.isEmpty()
            ? head.strip()
                .lines()
                .reduce((above, below) -> below.isBlank() ? above : below)
                .orElse("")
            : rows.get(rows.size() / 2);
    String start = first.substring(0, Math.min(first.length(), JUDGED_CHARS));
    if (first.contains(";")) {
      return certain(';');
    } else if (first.contains("\t") && !start.matches(".*,\\s.*")) {
      return certain('\t');
    } else if (!rows.isEmpty()
        && start.matches("[^:\"]*[^\\s,:] ++[^\\s,:][^:\"]*")
        && !first.contains(", ")) {
      return unlessGrouping(file, ' ', rows);
    }
    // One column of fractions with decimal commas looks like two of integers.
    boolean fractions =
        rows.stream().allMatch(row -> row.matches("[-\u2212]?[01](,\\d+([eE][-+]?\\d+)?)?"))
            && rows.stream().anyMatch(row -> row.matches(".0,.*|0,(0\\d|\\d{3}).*"));
    if (fractions && !real) {
      throw new InputException(
          file,
          Excerpt.quoted(first) + " may be one real value with a decimal comma, or two integers",
          "give --values real for the first; for the second, put semicolons between the columns");
    }
    boolean decimalCommas =
        real
            && !rows.isEmpty()
            && rows.stream().allMatch(row -> row.matches("[-\u2212]?\\d+(,\\d+([eE][-+]?\\d+)?)?"))
            && (fractions || head.lines().noneMatch(row -> row.matches("\"?\\p{L}[^,]*,.*")));
    if (!decimalCommas) {
      return unlessGrouping(file, ',', rows);
    }
    return fractions
        ? certain(';')
        : guessed(
            file,
            ';',
            rows.stream().filter(row -> row.contains(",")).toList(),
            " is read as one value with a decimal comma",
            "if it is two, put a row of names on top, or semicolons between the columns");
  }

  /** "1,050" is two cells here, but a second cell that starts with 0 suggests one number. */
  private static Delimiter unlessGrouping(Path file, char mark, List<String> rows) {
    return rows.stream().allMatch(row -> row.matches("[-\u2212]?[1-9]\\d{0,2}[, ]\\d{3}"))
        ? guessed(
            file,
            mark,
            rows.stream().filter(row -> row.charAt(row.length() - 3) == '0').toList(),
            " is read as two columns",
            "if it is one number, save the file without thousands separators")
        : certain(mark);
  }

  private static Delimiter guessed(
      Path file, char mark, List<String> doubtful, String reading, String hint) {
    return new Delimiter(
        mark,
        doubtful.stream()
            .limit(1)
            .map(row -> Diagnostic.of(file, Excerpt.quoted(row) + reading, hint))
            .toList());
  }

  private static Delimiter certain(char mark) {
    return new Delimiter(mark, List.of());
  }
}
