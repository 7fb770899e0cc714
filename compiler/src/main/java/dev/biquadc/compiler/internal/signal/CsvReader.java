package dev.biquadc.compiler.internal.signal;

import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.SignalOptions;
import dev.biquadc.compiler.internal.io.Excerpt;
import dev.biquadc.compiler.internal.io.TextSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of samples. Of the rows above them, the last names the columns and the others are a
 * title.
 */
final class CsvReader implements SignalReader {
  private static final int MAX_HEADING_ROWS = 100;
  private static final int MAX_COLUMNS = 4096;

  /** A cell that is, or was meant as, a sample. A title such as "2 kHz sweep" is not. */
  private static final Pattern SAMPLE =
      Pattern.compile(
          "(?i)[^\\p{L}\\d]*+(\\d(?!.*\\s\\p{L}{3}).*|nan|inf|null|n/?a|div/0!|value!)");

  private static final Pattern UNIT =
      Pattern.compile("(?i)[(\\[].*|-?|[mun\u00b5]?[svag]|sec(ond)?s?|volts?|counts?|lsb|codes?");

  private final Path file;
  private final TextSource source;
  private final SampleParser parser;
  private final CsvRows rows;
  private final Deque<CsvRows.Row> ahead = new ArrayDeque<>();
  private final List<Diagnostic> warnings = new ArrayList<>();
  private final List<String> times = new ArrayList<>();
  private final List<String> units = new ArrayList<>();
  private final int width;
  private final int[] chosen;
  private final @Nullable TimeAxis axis;
  private final SignalShape shape;

  CsvReader(Path file, TextSource source, Notation notation, SignalOptions options)
      throws IOException {
    this.file = file;
    this.source = source;
    parser = new SampleParser(file, notation);
    rows = new CsvRows(file, source, notation.real());
    List<String> names = readHeading();
    width = !names.isEmpty() ? names.size() : ahead.isEmpty() ? 1 : ahead.getFirst().cells().size();
    if (width > MAX_COLUMNS) {
      throw new InputException(
          file,
          "has " + width + " columns, and the limit is " + MAX_COLUMNS,
          "a signal goes down a column; transpose the table");
    }
    Columns columns = new Columns(file, names, width);
    List<Integer> asked = options.columns().stream().map(columns::find).toList();
    int time =
        options
            .timeColumn()
            .map(given -> given.equalsIgnoreCase("none") ? -1 : columns.find(given))
            .orElseGet(
                () ->
                    IntStream.range(0, width > 1 ? names.size() : 0)
                        .filter(
                            i ->
                                !asked.contains(i)
                                    && (TimeAxis.isNamed(names.get(i))
                                        || (i == 0 && names.get(0).isEmpty())))
                        .findFirst()
                        .orElse(-1));
    chosen =
        Arrays.stream(columns.chosen(options.columns(), time))
            .filter(i -> !asked.isEmpty() || !isRemarks(i, names))
            .toArray();
    if (chosen.length == 0) {
      throw new InputException(file, "has no column of samples", "is it the right file?");
    }
    String timeName = time < 0 || names.isEmpty() ? "time" : names.get(time);
    axis =
        time < 0
            ? null
            : new TimeAxis(time, timeName + (units.isEmpty() ? "" : " " + units.get(time)));
    shape =
        new SignalShape(
            chosen.length,
            names.isEmpty() ? List.of() : Arrays.stream(chosen).mapToObj(names::get).toList(),
            time < 0 ? null : timeName,
            null);
    if (time < 0
        && width > 1
        && options.timeColumn().isEmpty()
        && asked.isEmpty()
        && risesEvenly()) {
      warnings.add(
          Diagnostic.of(
              file,
              "the first column rises like a time axis, and is filtered as a channel",
              "give --time-column 1 if it is one, or else --time-column none"));
    }
  }

  private static boolean isSample(String cell) {
    return SAMPLE.matcher(cell).matches();
  }

  /** An instrument's settings, such as "Points,1000", may stand above a row of names. */
  private List<String> readHeading() throws IOException {
    List<CsvRows.Row> top = new ArrayList<>();
    for (CsvRows.Row row = rows.next();
        row != null;
        row = top.size() < MAX_HEADING_ROWS ? rows.next() : null) {
      top.add(row);
    }
    IntPredicate holdsSamples = i -> top.get(i).cells().stream().anyMatch(CsvReader::isSample);
    int limit =
        IntStream.range(0, top.size())
            .filter(
                i ->
                    isSample(top.get(i).cells().get(0))
                        && (top.get(i).cells().size() > 1
                            || i + 1 == top.size()
                            || top.get(i + 1).cells().size() == 1))
            .findFirst()
            .orElse(top.size());
    int data = limit;
    while (data > 0 && holdsSamples.test(data - 1)) {
      data--;
    }
    ahead.addAll(top.subList(data, top.size()));
    List<String> names = data == 0 ? List.of() : top.get(data - 1).cells();
    int cells = ahead.isEmpty() ? names.size() : ahead.getFirst().cells().size();
    // Under one name, two cells with a comma between them may be one number.
    boolean title =
        data > 0
            && names.size() != cells
            && !TimeAxis.isNamed(names.get(0))
            && (cells == 1
                || (names.size() == 1
                    && (cells > 2 || !rows.hasCommas() || names.get(0).strip().contains(" "))));
    int titles = title ? data : data - 1;
    if (titles > 0
        && !title
        && top.get(data - 2).cells().size() == cells
        && !holdsSamples.test(data - 2)
        && names.stream().allMatch(UNIT.asMatchPredicate())) {
      units.addAll(names);
      titles--;
      names = top.get(titles).cells();
    }
    if (titles > 0) {
      warnings.add(
          new Diagnostic(
              file.toString(),
              top.get(0).line(),
              "passed over as a title: "
                  + Excerpt.quoted(top.get(0).cells().get(0))
                  + (titles > 1 ? ", and " + (titles - 1) + " more" : ""),
              ""));
    }
    return title ? List.of() : names;
  }

  /** Whether a named column holds words and no number. It is passed over aloud. */
  private boolean isRemarks(int column, List<String> names) {
    boolean words =
        names.size() > 1
            && ahead.size() > 1
            && ahead.stream()
                .allMatch(row -> row.cells().size() == width && !isSample(row.cells().get(column)));
    if (words) {
      warnings.add(
          Diagnostic.of(
              file,
              "the column "
                  + Excerpt.quoted(names.get(column))
                  + " holds no numbers, and is passed over",
              ""));
    }
    return words;
  }

  private boolean risesEvenly() {
    double[] first =
        ahead.stream().mapToDouble(row -> SampleParser.decimal(row.cells().get(0))).toArray();
    return first.length > 4
        && first[1] > first[0]
        && IntStream.range(2, first.length)
            .allMatch(i -> Math.abs((first[i] - first[i - 1]) / (first[1] - first[0]) - 1) < 0.1);
  }

  @Override
  public SignalShape shape() {
    return shape;
  }

  @Override
  public int read(double[] block) throws IOException {
    times.clear();
    int count = 0;
    CsvRows.Row row;
    while (count < block.length
        && (row = ahead.isEmpty() ? rows.next() : ahead.removeFirst()) != null) {
      List<String> cells = row.cells();
      if (cells.size() != width) {
        throw new InputException(
            file,
            row.line(),
            "the row "
                + Excerpt.quoted(String.join(" | ", cells))
                + " has "
                + cells.size()
                + (cells.size() == 1 ? " value" : " values")
                + ", and the first row has "
                + width,
            "give a value in each column; a decimal comma needs semicolons or tabs between the columns");
      }
      for (int column : chosen) {
        block[count++] = parser.parse(cells.get(column), row.line());
      }
      if (axis != null) {
        times.add(axis.take(cells.get(axis.column()), row.line()));
      }
    }
    return count;
  }

  @Override
  public List<String> times() {
    return times;
  }

  @Override
  public void requireRate(double rateHz) {
    if (axis != null) {
      axis.requireRate(file, rateHz);
    }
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
    rows.close();
  }
}
