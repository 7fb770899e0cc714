package dev.biquadc.core;

import dev.biquadc.core.internal.numerics.CirclePoint;
import dev.biquadc.core.internal.numerics.Roots;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** The section (b0 + b1/z + b2/z^2) / (1 + a1/z + a2/z^2). */
public record Biquad(double b0, double b1, double b2, double a1, double a2) {

  /** The number of poles: 2, 1 for a first-order section, 0 for a lone gain. */
  public int order() {
    if (b2 != 0 || a2 != 0) {
      return 2;
    }
    return b1 != 0 || a1 != 0 ? 1 : 0;
  }

  /**
   * The response at {@code omega} rad/sample, accurate also for roots very near z = 1 or -1. It is
   * infinite at a pole, even one that a zero cancels.
   */
  public Complex response(double omega) {
    return CirclePoint.at(omega).response(this);
  }

  /** The {@link #order()} poles. */
  public List<Complex> poles() {
    return roots(1, a1, a2);
  }

  /** The finite zeros: one fewer than the poles for each leading coefficient that is 0. */
  public List<Complex> zeros() {
    return roots(b0, b1, b2);
  }

  /** The largest magnitude of a pole, or 0 for a lone gain. */
  public double poleRadius() {
    double radius = 0;
    for (Complex pole : poles()) {
      // The product of a conjugate pair is a2, so a pair on the circle gives exactly 1.
      radius = Math.max(radius, pole.getImaginary() == 0 ? pole.abs() : StrictMath.sqrt(a2));
    }
    return radius;
  }

  /** SciPy's row: b0, b1, b2, 1, a1, a2. */
  public double[] row() {
    return new double[] {b0, b1, b2, 1, a1, a2};
  }

  /** This section times {@code gain}. Ratios of 1 and 2 within the numerator stay exact. */
  public Biquad scaled(double gain) {
    // Adding 0 turns -0 into 0, which would otherwise be printed and break equality.
    return new Biquad(b0 * gain + 0.0, b1 * gain + 0.0, b2 * gain + 0.0, a1, a2);
  }

  private List<Complex> roots(double c0, double c1, double c2) {
    return switch (order()) {
      case 2 -> Roots.ofQuadratic(c0, c1, c2).all();
      case 1 -> Roots.ofQuadratic(0, c0, c1).all();
      default -> List.of();
    };
  }
}
