package dev.biquadc.compiler;

import java.util.List;
import java.util.Optional;

/**
 * How to read a signal file. A column is given by its name, or by its number from 1.
 *
 * @param columns those to filter; empty for all but the time
 * @param timeColumn the one to pass through, or "none"; empty to tell it by its name
 * @param values what the numbers in text are; empty for integer codes, or real values in floating
 *     point or with a full scale other than 1
 * @param fullScale the real value, such as volts, that is the filter's full scale
 */
public record SignalOptions(
    List<String> columns, Optional<String> timeColumn, Optional<Values> values, double fullScale) {
  /** Every column, in the filter's own kind of number. */
  public static final SignalOptions DEFAULTS =
      new SignalOptions(List.of(), Optional.empty(), Optional.empty(), 1);

  /** What the numbers in a text file are. */
  public enum Values {
    /** The filter's own integers. */
    CODES,
    /** Real values, from minus to plus full scale. */
    REAL
  }

  public SignalOptions {
    columns = List.copyOf(columns);
    if (!(fullScale > 0 && Double.isFinite(fullScale))) {
      throw new IllegalArgumentException("the full scale is " + fullScale + "; it must be above 0");
    }
  }
}
