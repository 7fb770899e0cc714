package dev.biquadc.compiler.internal.signal;

import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Excerpt;
import dev.biquadc.compiler.internal.io.Typography;
import dev.biquadc.core.spi.NumberText;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A column that says when each row was sampled. It is passed through, and holds the file to the
 * filter's rate.
 */
final class TimeAxis {
  private static final Pattern COUNTER =
      Pattern.compile("(?i)(n|index|sample[ _]?(no\\.?|number|index|#))");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?iu)(t|time|timestamp|date|datetime|zeit|temps|tiempo|s|secs?|seconds?|ms|millis|us|micros|x-axis)([\\s_(\\[/].*)?");
  private static final Pattern SECONDS = Pattern.compile("(?i)\\bs(ec|\\b)");
  private static final Map<String, Double> UNITS =
      Map.of(
          "ms|msec|millis(econds?)?",
          1e-3,
          "[u\u00b5\u03bc]s|usec|micros(econds?)?",
          1e-6,
          "ns|nanos(econds?)?",
          1e-9);

  /** Clocks differ by less than this share. */
  static final double TOLERANCE = 0.01;

  private final int column;
  private final String name;
  private double first;
  private double last;
  private long lastLine;
  private long rows;

  /** The largest step that rounding the printed times can hide. */
  private double resolution;

  /** The place of the last printed digit of the latest time. */
  private double lastPlace;

  // The longest and the shortest step, each moved towards the mean by what rounding can explain.
  private TimeStep longest = new TimeStep(0, Double.NEGATIVE_INFINITY);
  private TimeStep shortest = new TimeStep(0, Double.POSITIVE_INFINITY);

  /** The first line whose cell is a number where the one above is none, or the reverse. */
  private long mixedLine;

  private record TimeStep(long line, double size) {}

  TimeAxis(int column, String name) {
    this.column = column;
    this.name = name;
  }

  static boolean isNamed(String name) {
    return CLOCK.matcher(name.strip()).matches() || COUNTER.matcher(name.strip()).matches();
  }

  int column() {
    return column;
  }

  /** Notes a cell, and gives it as the output should have it. */
  String take(String cell, long line) {
    double time = SampleParser.decimal(cell);
    String text =
        Double.isNaN(time)
            ? TextWriter.cell(cell)
            : Typography.plain(cell).strip().replace(',', '.');
    if (rows++ == 0) {
      first = time;
    }
    if (Double.isFinite(time) && text.length() < 40 && !text.matches(".*[eE][-+]?\\d{4,}")) {
      double place = Math.pow(10, -new BigDecimal(text).scale());
      // Trailing zeros are often dropped, so the finest digit that was seen stands for all.
      resolution = rows == 1 ? place : Math.min(resolution, place);
      if (rows > 1) {
        noteStep(line, time - last, Math.max(place, lastPlace));
      }
      lastPlace = place;
    }
    if (rows > 1 && mixedLine == 0 && Double.isFinite(time) != Double.isFinite(last)) {
      mixedLine = line;
    }
    last = time;
    lastLine = line;
    return text;
  }

  private void noteStep(long line, double size, double rounding) {
    if (size - rounding > longest.size()) {
      longest = new TimeStep(line, size - rounding);
    }
    if (size + rounding < shortest.size()) {
      shortest = new TimeStep(line, size + rounding);
    }
  }

  /** A warning of a step that is over half the mean step away from it, as after lost rows. */
  Optional<Diagnostic> unevenness(Path file) {
    double mean = (last - first) / (double) Math.max(1, rows - 1);
    long line = mixedLine;
    if (line == 0 && mean > 0) {
      line =
          longest.size() > 1.5 * mean
              ? longest.line()
              : shortest.size() < 0.5 * mean ? shortest.line() : 0;
    }
    return line == 0
        ? Optional.empty()
        : Optional.of(
            new Diagnostic(
                file.toString(),
                line,
                "the time column " + Excerpt.quoted(name) + " does not rise evenly here",
                "the rows are filtered as if it did; look for rows that are lost or repeated"));
  }

  /** Times that are no numbers, and counts of samples, say nothing about the rate. */
  void requireRate(Path file, double rateHz) {
    double unit =
        UNITS.entrySet().stream()
            .filter(
                entry ->
                    Pattern.compile("(?iu)(?<!\\p{L})(" + entry.getKey() + ")(?!\\p{L})")
                        .matcher(name)
                        .find())
            .mapToDouble(Map.Entry::getValue)
            .min()
            .orElse(1);
    double expected = (double) (rows - 1) / rateHz / unit;
    boolean counts =
        COUNTER.matcher(name.strip()).matches()
            || (unit == 1 && last - first == (double) (rows - 1) && !SECONDS.matcher(name).find());
    if (rows > 1
        && !counts
        && Math.abs(last - first - expected) > TOLERANCE * expected + resolution) {
      String found =
          last > first
              ? "gives a sample rate of "
                  + NumberText.of((double) (rows - 1) / (last - first) / unit, 6)
                  + " Hz"
              : "does not rise";
      throw new InputException(
          file,
          lastLine,
          "the time column "
              + Excerpt.quoted(name)
              + " "
              + found
              + " up to here, and the filter is for "
              + NumberText.of(rateHz, 12)
              + " Hz",
          "resample the signal, or redesign the filter with --sample-rate; if the times are not in seconds, name the column like \"time (ms)\"; or give --time-column none with --column");
    }
  }
}
