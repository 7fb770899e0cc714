package dev.biquadc.core.internal.numerics;

import dev.biquadc.core.Biquad;
import org.apache.commons.math3.complex.Complex;

/** The point z = exp(j omega), held as half angles so that its distance from 1 or -1 is exact. */
public record CirclePoint(double sinHalf, double cosHalf) {

  public static CirclePoint at(double omega) {
    // The double nearest pi means Nyquist, where a zero at -1 must give exactly 0.
    double cosHalf = Math.abs(omega) == Math.PI ? 0 : StrictMath.cos(omega / 2);
    return new CirclePoint(StrictMath.sin(omega / 2), cosHalf);
  }

  /**
   * Evaluates c0 z + c1 + c2 / z. The real part is expanded about the nearer of z = 1 and z = -1,
   * so that what cancels there cancels in a sum of the coefficients alone, which is compensated.
   */
  Complex evaluate(double c0, double c1, double c2) {
    double real =
        Math.abs(sinHalf) <= Math.abs(cosHalf)
            ? sum(c0, c2, c1) - 2 * (c0 + c2) * sinHalf * sinHalf
            : 2 * (c0 + c2) * cosHalf * cosHalf - sum(c0, c2, -c1);
    return new Complex(real, 2 * (c0 - c2) * sinHalf * cosHalf);
  }

  /** The section's response here: infinite at a pole, even one that a zero cancels. */
  public Complex response(Biquad section) {
    Complex denominator = evaluate(1, section.a1(), section.a2());
    if (denominator.getReal() == 0 && denominator.getImaginary() == 0) {
      return Complex.INF;
    }
    return evaluate(section.b0(), section.b1(), section.b2()).divide(denominator);
  }

  /** The angle of {@link #evaluate}, which is continuous between DC and Nyquist. */
  public double angle(double c0, double c1, double c2) {
    Complex value = evaluate(c0, c1, c2);
    return StrictMath.atan2(value.getImaginary(), value.getReal());
  }

  /** The derivative of {@link #angle} by omega. */
  public double turning(double c0, double c1, double c2) {
    if (c0 == c2) {
      return 0;
    }
    Complex value = evaluate(c0, c1, c2);
    if (value.abs() == 0) {
      // One root is here, at 1 or -1, and turns by a half; the other is at c2 / c0 of it.
      return (c0 + c2) / (2 * (c0 - c2));
    }
    Complex slope =
        new Complex(
            -2 * (c0 + c2) * sinHalf * cosHalf,
            (c0 - c2) * (cosHalf * cosHalf - sinHalf * sinHalf));
    return slope.divide(value).getImaginary();
  }

  /** Knuth's two-sum recovers the first addition's error; the second is exact if it cancels. */
  private static double sum(double x, double y, double z) {
    double rounded = x + y;
    double partOfY = rounded - x;
    double error = (x - (rounded - partOfY)) + (y - partOfY);
    return (rounded + z) + error;
  }
}
