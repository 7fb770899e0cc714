package dev.biquadc.core.internal.numerics;

/** Hyperbolic functions that StrictMath lacks, in forms that do not cancel near 0. */
public final class Hyperbolic {
  private Hyperbolic() {}

  /** asinh(x) for x >= 0. */
  public static double asinh(double x) {
    return StrictMath.log1p(x + x * (x / (1 + StrictMath.hypot(1, x))));
  }

  /** acosh(exp(x)) for x >= 0. */
  public static double acoshOfExp(double x) {
    return x + StrictMath.log1p(StrictMath.sqrt(-StrictMath.expm1(-2 * x)));
  }

  /** ln(cosh(x)) for x >= 0. */
  public static double logCosh(double x) {
    if (x > 20) {
      return x - StrictMath.log(2);
    }
    double half = StrictMath.sinh(x / 2);
    return StrictMath.log1p(2 * half * half);
  }
}
