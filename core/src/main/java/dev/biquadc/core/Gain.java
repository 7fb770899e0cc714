package dev.biquadc.core;

/**
 * The number mantissa * 2^exponent. The gain of a narrow filter with 128 poles can be 1e-500, which
 * no double holds, although each section's share of it is modest.
 */
record Gain(double mantissa, int exponent) {
  static final Gain ONE = new Gain(1, 0);

  static Gain of(double value) {
    return normalized(value, 0);
  }

  Gain times(double factor) {
    return times(of(factor));
  }

  Gain times(Gain factor) {
    return normalized(mantissa * factor.mantissa, exponent + factor.exponent);
  }

  Gain over(Gain divisor) {
    return normalized(mantissa / divisor.mantissa, exponent - divisor.exponent);
  }

  /** The nearest double, which may be 0 or infinite. */
  double value() {
    return Math.scalb(mantissa, exponent);
  }

  private static Gain normalized(double mantissa, int exponent) {
    int shift = Math.getExponent(mantissa);
    return new Gain(Math.scalb(mantissa, -shift), exponent + shift);
  }
}
