package dev.biquadc.compiler.internal.signal;

import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Excerpt;
import dev.biquadc.compiler.internal.io.TextSource;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows of a table, whatever stands between its cells, less blank ones and comments. */
final class CsvRows implements Closeable {
  /** An open quote would otherwise swallow a file of any size. */
  private static final int MAX_ROW_CHARS = 1 << 21;

  /** Without the empty cells that spreadsheets leave at its end. */
  record Row(long line, List<String> cells) {}

  private final Path file;
  private final char delimiter;
  private final CSVParser table;
  private final Iterator<CSVRecord> records;
  private long line;
  private long rowChars;

  CsvRows(Path file, TextSource source, boolean real) throws IOException {
    this.file = file;
    delimiter = delimiter(source.head(), real);
    Reader limited =
        new Reader() {
          @Override
          public int read(char[] buffer, int offset, int length) throws IOException {
            int count = source.read(buffer, offset, length);
            rowChars += count;
            if (rowChars > MAX_ROW_CHARS) {
              throw badQuote();
            }
            return count;
          }

          @Override
          public void close() throws IOException {
            source.close();
          }
        };
    table =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(true)
            .get()
            .parse(limited);
    records = table.iterator();
  }

  /** Judged on rows of samples, since a title or a name may hold any character. */
  private char delimiter(String head, boolean real) {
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
    if (first.contains(";")) {
      return ';';
    } else if (first.contains("\t") && !first.matches(".*,\\s.*")) {
      return '\t';
    } else if (!rows.isEmpty()
        && first.matches("[^:\"]*[^\\s,:] ++[^\\s,:][^:\"]*")
        && !first.contains(", ")) {
      return ' ';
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
    return real
            && !rows.isEmpty()
            && rows.stream().allMatch(row -> row.matches("[-\u2212]?\\d+(,\\d+([eE][-+]?\\d+)?)?"))
            && (fractions || head.lines().noneMatch(row -> row.matches("\\p{L}[^,]*,.*")))
        ? ';'
        : ',';
  }

  boolean hasCommas() {
    return delimiter == ',';
  }

  @Nullable Row next() throws IOException {
    try {
      while (true) {
        line = table.getCurrentLineNumber() + 1;
        rowChars = 0;
        if (!records.hasNext()) {
          return null;
        }
        List<String> cells = new ArrayList<>(records.next().toList());
        while (!cells.isEmpty() && SampleParser.isBlank(cells.get(cells.size() - 1))) {
          cells.remove(cells.size() - 1);
        }
        if (delimiter == ' ') {
          cells.removeIf(String::isEmpty);
        }
        if (!cells.isEmpty()
            && !SampleParser.isComment(cells.get(0))
            && !cells.get(0).startsWith("sep=")) {
          return new Row(line, cells);
        }
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw badQuote();
      }
      throw new IOException(e.getMessage(), e);
    }
  }

  private InputException badQuote() {
    return new InputException(
        file,
        line,
        "a quoted cell is not closed, or has text after its closing quote",
        "mend the quotes, and use one of comma, semicolon and tab between all cells");
  }

  @Override
  public void close() throws IOException {
    table.close();
  }
}
