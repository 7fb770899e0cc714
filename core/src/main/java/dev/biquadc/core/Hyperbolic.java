package dev.biquadc.core;

/** Inverse hyperbolic functions, which StrictMath lacks, in forms that do not cancel near 0. */
final class Hyperbolic {
  private Hyperbolic() {}

  /** asinh(x) for x >= 0. */
  static double asinh(double x) {
    return StrictMath.log1p(x + x * (x / (1 + StrictMath.hypot(1, x))));
  }

  /** acosh(exp(x)) for x >= 0. */
  static double acoshOfExp(double x) {
    return x + StrictMath.log1p(StrictMath.sqrt(-StrictMath.expm1(-2 * x)));
  }
}
