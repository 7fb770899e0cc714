package dev.biquadc.core.internal.numerics;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * The modulus k of Jacobi's elliptic functions. Its complement sqrt(1 - k^2) is carried beside it
 * and never recomputed by subtraction, so both ends of (0, 1) keep their relative accuracy.
 *
 * <p>The methods are the arithmetic-geometric mean, theta series and Landen's transformation (NIST
 * DLMF 19.8, 22.2 and 22.7).
 */
public record EllipticModulus(double k, double complement) {
  /** Below this the functions are circular, even at the largest argument that a design has. */
  private static final double NEGLIGIBLE = 1e-40;

  /** Both iterations converge quadratically: the smallest double takes under 20 steps. */
  private static final int MAX_STEPS = 32;

  /** The modulus exp(-x). */
  public static EllipticModulus ofNegativeLog(double x) {
    return new EllipticModulus(StrictMath.exp(-x), StrictMath.sqrt(-StrictMath.expm1(-2 * x)));
  }

  /** The inverse of {@link #periodRatio()}. */
  public static EllipticModulus ofPeriodRatio(double ratio) {
    if (ratio < 1) {
      EllipticModulus swapped = ofPeriodRatio(1 / ratio);
      return new EllipticModulus(swapped.complement, swapped.k);
    }
    // The nome q is at most exp(-pi), so the first term left out, q^20, is below 1e-27.
    double rootOfNome = StrictMath.exp(-Math.PI * ratio / 2);
    double q = rootOfNome * rootOfNome;
    double q2 = q * q;
    double q4 = q2 * q2;
    double q8 = q4 * q4;
    double even = 1 + 2 * (q4 + q8 * q8);
    double odd = 2 * (q + q8 * q);
    double theta2Over3 = (1 + q2 + q4 * q2 + q8 * q4) / (even + odd);
    double theta4Over3 = (even - odd) / (even + odd);
    return new EllipticModulus(
        4 * rootOfNome * theta2Over3 * theta2Over3, theta4Over3 * theta4Over3);
  }

  /** The inverse of {@link #ofNegativeLog}. */
  public double negativeLog() {
    return k < 0.5 ? -StrictMath.log(k) : -StrictMath.log1p(-complement * complement) / 2;
  }

  /** K' / K, the ratio of the quarter periods. */
  public double periodRatio() {
    return meanWithOne(complement) / meanWithOne(k);
  }

  /** cd((u - j v) K, k). */
  public Complex cd(double u, double v) {
    double x = u * Math.PI / 2;
    double y = v * Math.PI / 2;
    Complex w =
        new Complex(StrictMath.cos(x) * StrictMath.cosh(y), StrictMath.sin(x) * StrictMath.sinh(y));
    List<Double> moduli = descent();
    for (int i = moduli.size() - 1; i > 0; i--) {
      double modulus = moduli.get(i);
      w = w.multiply(1 + modulus).divide(w.multiply(w).multiply(modulus).add(1));
    }
    return w;
  }

  /** The v for which sn(j v K, k) = j y. */
  public double inverseImaginarySn(double y) {
    List<Double> moduli = descent();
    double w = y;
    for (int i = 1; i < moduli.size(); i++) {
      w = 2 * w / ((1 + moduli.get(i)) * (1 + StrictMath.hypot(1, moduli.get(i - 1) * w)));
    }
    return Hyperbolic.asinh(w) * 2 / Math.PI;
  }

  /** This modulus and its descending Landen transforms. */
  private List<Double> descent() {
    List<Double> moduli = new ArrayList<>(List.of(k));
    double modulus = k;
    double other = complement;
    while (modulus > NEGLIGIBLE && moduli.size() < MAX_STEPS) {
      double root = modulus / (1 + other);
      // Squaring doubles the relative error, so near 1 the complement is the better source.
      modulus = other < 0.5 ? (1 - other) / (1 + other) : root * root;
      other = 2 * StrictMath.sqrt(other) / (1 + other);
      moduli.add(modulus);
    }
    return moduli;
  }

  private static double meanWithOne(double x) {
    if (x == 0) {
      return 0;
    }
    double arithmetic = 1;
    double geometric = x;
    for (int i = 0; i < MAX_STEPS && arithmetic - geometric > 1e-9 * arithmetic; i++) {
      double product = arithmetic * geometric;
      arithmetic = (arithmetic + geometric) / 2;
      geometric = StrictMath.sqrt(product);
    }
    return (arithmetic + geometric) / 2;
  }
}
