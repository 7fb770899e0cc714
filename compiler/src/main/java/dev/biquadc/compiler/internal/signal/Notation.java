package dev.biquadc.compiler.internal.signal;

import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.SignalOptions;

/**
 * How samples stand in text, for a port of the filter.
 *
 * @param real as real values, and not as codes
 * @param stated whether the user said so
 */
record Notation(SampleCodes codes, boolean real, boolean stated, double fullScale) {
  static Notation of(SampleCodes codes, SignalOptions options) {
    boolean real =
        options
            .values()
            .map(values -> values == SignalOptions.Values.REAL)
            .orElse(codes.real() || options.fullScale() != 1);
    if (!real && (codes.real() || options.fullScale() != 1)) {
      throw new InputException(
          "--values codes",
          codes.real()
              ? "a filter in floating point has no codes"
              : "codes have no use for --full-scale",
          "leave one of them out");
    }
    return new Notation(codes, real, options.values().isPresent(), options.fullScale());
  }

  /** A sample as text that reads back as the same sample. */
  void append(double fraction, StringBuilder text) {
    if (!real) {
      text.append(codes.toCode(fraction));
    } else if (codes.real() && codes.bits() == Float.SIZE && fullScale == 1) {
      text.append((float) fraction);
    } else {
      text.append(fraction * fullScale);
    }
  }
}
