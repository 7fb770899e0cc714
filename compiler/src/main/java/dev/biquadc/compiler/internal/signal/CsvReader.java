package dev.biquadc.compiler.internal.signal;

import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Excerpt;
import dev.biquadc.compiler.internal.io.TextSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of integer codes, one column a channel. Of the rows of words above the samples, the
 * last names the columns.
 */
final class CsvReader implements SignalReader {
  private static final int MAX_HEADING_ROWS = 100;

  /** A cell that is, or was meant as, a sample. A row that has one is never taken for a heading. */
  private static final Pattern SAMPLE =
      Pattern.compile("(?i)[^\\p{L}\\d]*+(\\d.*|nan|inf|null|n/?a|div/0!|value!)");

  private static final Pattern TIME_AXIS =
      Pattern.compile("(?i)(t|time|timestamp|seconds?|ms|millis|n|index)([\\s_(\\[].*)?");

  private final Path file;
  private final TextSource source;
  private final CodeParser parser;
  private final CSVParser table;
  private final Iterator<CSVRecord> rows;
  private final SignalShape shape;
  private final List<Diagnostic> warnings = new ArrayList<>();
  private @Nullable CSVRecord row;
  private long line;

  CsvReader(Path file, TextSource source, SampleCodes codes) throws IOException {
    this.file = file;
    this.source = source;
    this.parser = new CodeParser(file, codes);
    this.table =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter(source.head()))
            .setIgnoreSurroundingSpaces(true)
            .get()
            .parse(source);
    this.rows = table.iterator();
    this.shape = readHeading();
  }

  /** Judged on the first row of samples, since a title or a name may hold any character. */
  private static char delimiter(String head) {
    String first =
        head.lines()
            .filter(
                text -> text.matches("[^\\p{L}#]*") && text.chars().anyMatch(Character::isDigit))
            .findFirst()
            .orElse(head.lines().findFirst().orElse(""))
            .strip();
    return first.contains(";") ? ';' : first.contains("\t") && !first.contains(",") ? '\t' : ',';
  }

  private SignalShape readHeading() throws IOException {
    List<String> names = List.of();
    long namesLine = 0;
    int headings = 0;
    CSVRecord first = nextRow();
    while (first != null
        && headings++ < MAX_HEADING_ROWS
        && first.stream().noneMatch(cell -> SAMPLE.matcher(cell).matches())) {
      if (!names.isEmpty() && !names.get(0).startsWith("sep=")) {
        String message = "passed over as a title: " + Excerpt.quoted(names.get(0));
        warnings.add(new Diagnostic(file.toString(), namesLine, message, ""));
      }
      names = first.toList().subList(0, width(first));
      namesLine = line;
      first = nextRow();
    }
    row = first;
    if (!names.isEmpty() && names.get(0).startsWith("sep=")) {
      names = List.of();
    }
    int channels = names.isEmpty() && first != null ? width(first) : Math.max(1, names.size());
    for (String name : names) {
      if (channels > 1 && TIME_AXIS.matcher(name).matches()) {
        throw new InputException(
            file,
            namesLine,
            "the column "
                + Excerpt.quoted(name)
                + " looks like a time axis, and every column is filtered as a channel",
            "remove the column, or rename it if it is a signal");
      }
    }
    return new SignalShape(channels, names, null);
  }

  @Override
  public SignalShape shape() {
    return shape;
  }

  @Override
  public int read(double[] block) throws IOException {
    int count = 0;
    for (; row != null && count < block.length; row = nextRow()) {
      int width = width(row);
      if (width != shape.channels()) {
        throw new InputException(
            file,
            line,
            "the row "
                + Excerpt.quoted(String.join(" | ", row.toList()))
                + " has "
                + width
                + (width == 1 ? " value" : " values")
                + ", and the first row has "
                + shape.channels(),
            "give one integer for each channel, with no decimal comma or thousands separator");
      }
      for (int column = 0; column < width; column++) {
        block[count++] = parser.parse(row.get(column), line);
      }
    }
    return count;
  }

  private @Nullable CSVRecord nextRow() throws IOException {
    try {
      while (true) {
        line = table.getCurrentLineNumber() + 1;
        if (!rows.hasNext()) {
          return null;
        }
        CSVRecord next = rows.next();
        if (width(next) > 0 && !CodeParser.isComment(next.get(0))) {
          return next;
        }
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw new InputException(
            file,
            line,
            "a quoted cell is not closed, or has text after its closing quote",
            "mend the quotes, and use one of comma, semicolon and tab between all cells");
      }
      throw new IOException(e.getMessage(), e);
    }
  }

  /** The cells of a row, less the empty ones that spreadsheets leave at its end. */
  private static int width(CSVRecord row) {
    int width = row.size();
    while (width > 0 && CodeParser.isBlank(row.get(width - 1))) {
      width--;
    }
    return width;
  }

  @Override
  public double fractionRead() {
    return source.fractionRead();
  }

  @Override
  public List<Diagnostic> warnings() {
    return warnings;
  }

  @Override
  public void close() throws IOException {
    table.close();
  }
}
