package dev.biquadc.compiler.internal.signal;

import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.InputException;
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

  /**
   * Without the empty cells that spreadsheets leave at its end.
   *
   * @param afterBlank whether an empty row stands between it and the row before
   */
  record CsvRow(long line, List<String> cells, boolean afterBlank) {
    CsvRow first(int count) {
      return new CsvRow(line, cells.subList(0, count), afterBlank);
    }

    Diagnostic says(Path file, String message, String hint) {
      return new Diagnostic(file.toString(), line, message, hint);
    }
  }

  private final Path file;
  private final char delimiter;
  private final CSVParser table;
  private final Iterator<CSVRecord> records;
  private long line;
  private long rowChars;

  CsvRows(Path file, TextSource source, char delimiter) throws IOException {
    this.file = file;
    this.delimiter = delimiter;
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

  boolean hasCommas() {
    return delimiter == ',';
  }

  @Nullable CsvRow next() throws IOException {
    boolean afterBlank = false;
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
            && !cells.get(0).regionMatches(true, 0, "sep=", 0, 4)) {
          return new CsvRow(line, cells, afterBlank);
        }
        afterBlank |= cells.isEmpty();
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
        "fix the quotes, and use one of comma, semicolon and tab between all cells");
  }

  @Override
  public void close() throws IOException {
    table.close();
  }
}
