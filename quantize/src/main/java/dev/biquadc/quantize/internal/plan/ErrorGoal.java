package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Arithmetic;
import java.util.OptionalInt;

/** The error bounds that the planner works toward, in output LSB. */
final class ErrorGoal {
  private ErrorGoal() {}

  /**
   * What rounding and error feedback aim at. With no limit set it is 1 LSB of a 24-bit converter,
   * or the lowest 7 bits of a state whose width the user gave.
   */
  static double aim(Arithmetic arithmetic) {
    OptionalInt state = arithmetic.stateBits().pinned();
    int trusted = state.isPresent() ? Math.min(24, state.getAsInt() - 7) : 24;
    return arithmetic
        .maxErrorLsb()
        .orElse(Math.scalb(1.0, Math.max(0, arithmetic.outputBits() - trusted)));
  }

  /** Above this a bound is coarse: 2^-20 of full scale, for wide samples that have no limit. */
  static double coarse(Arithmetic arithmetic) {
    boolean applies =
        arithmetic.format() == Arithmetic.Format.FIXED
            && arithmetic.outputBits() > 16
            && arithmetic.maxErrorLsb().isEmpty();
    return applies
        ? Math.max(1, Math.scalb(1.0, arithmetic.outputBits() - 21))
        : Double.POSITIVE_INFINITY;
  }

  /** Above this a bound is worth wider words or another structure. */
  static double acceptable(Arithmetic arithmetic) {
    return arithmetic.maxErrorLsb().orElse(Math.max(coarse(arithmetic), aim(arithmetic)));
  }
}
