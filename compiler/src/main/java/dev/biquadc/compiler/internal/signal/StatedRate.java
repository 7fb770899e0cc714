package dev.biquadc.compiler.internal.signal;

import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Excerpt;
import dev.biquadc.core.spi.NumberText;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A sample rate that a table's heading gives.
 *
 * @param name of the setting, as the file has it
 * @param binding whether its unit is certain, so that another rate is an error and not a warning
 */
record StatedRate(Path file, CsvRows.CsvRow row, String name, double hz, boolean binding) {
  private static final Pattern RATE =
      Pattern.compile("(?i)(sampl(e|ing)[ _]?(rate|frequency)|fs)( ?[(\\[]hz[)\\]])?:?");
  private static final Pattern PERIOD =
      Pattern.compile("(?i)(sampl(e|ing)[ _]?(interval|period)|increment|dt)( ?[(\\[]s[)\\]])?:?");

  /** From a row that ends with the time of the first sample and the step, in seconds. */
  static StatedRate ofIncrement(Path file, CsvRows.CsvRow row) {
    String start = row.cells().get(row.cells().size() - 2);
    String step = row.cells().get(row.cells().size() - 1);
    double hz = 1 / SampleParser.decimal(step);
    if (Double.isNaN(SampleParser.decimal(start)) || !(hz > 0 && Double.isFinite(hz))) {
      throw new InputException(
          file,
          row.line(),
          "Start "
              + Excerpt.quoted(start)
              + " and Increment "
              + Excerpt.quoted(step)
              + " give no times",
          "write both in seconds, with an Increment above 0");
    }
    return new StatedRate(file, row, "Increment", hz, true);
  }

  /** From a setting such as "Sample Interval,1e-3". */
  static Optional<StatedRate> inTitle(Path file, CsvRows.CsvRow row) {
    List<String> cells = row.cells();
    String name = cells.get(0);
    double value = cells.size() > 1 ? SampleParser.decimal(cells.get(1)) : Double.NaN;
    double hz =
        RATE.matcher(name).matches()
            ? value
            : PERIOD.matcher(name).matches() ? 1 / value : Double.NaN;
    return hz > 0 && Double.isFinite(hz)
        ? Optional.of(new StatedRate(file, row, name, hz, false))
        : Optional.empty();
  }

  /** What is wrong if the filter is for another rate. */
  Optional<Diagnostic> against(double filterHz) {
    if (Math.abs(filterHz / hz - 1) <= TimeAxis.TOLERANCE) {
      return Optional.empty();
    }
    return Optional.of(
        row.says(
            file,
            Excerpt.quoted(name)
                + " gives a sample rate of "
                + NumberText.of(hz, 6)
                + " Hz, and the filter is for "
                + NumberText.of(filterHz, 12)
                + " Hz",
            "resample the signal, or redesign the filter with --sample-rate"));
  }
}
