package dev.biquadc.core.internal.numerics;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * All the roots of a polynomial with none repeated, by the Aberth-Ehrlich iteration. The estimates
 * are doubles, but the polynomial is evaluated exactly, so crowded roots lose no accuracy.
 */
final class Aberth {
  private static final int MAX_SWEEPS = 2000;
  private static final int POINT_BITS = 62;

  private Aberth() {}

  static Roots roots(IntegerPolynomial polynomial) {
    List<BigInteger> c = polynomial.coefficients();
    if (c.size() == 2) {
      BigDecimal root =
          new BigDecimal(c.get(1)).divide(new BigDecimal(c.get(0)), BigComplex.DIGITS);
      return Roots.repeated(root.negate().doubleValue(), 1);
    }
    Complex[] z = guesses(c);
    BitSet settled = new BitSet();
    for (int sweep = 0; sweep < MAX_SWEEPS && settled.cardinality() < z.length; sweep++) {
      for (int i = settled.nextClearBit(0); i < z.length; i = settled.nextClearBit(i + 1)) {
        Complex repulsion = Complex.ZERO;
        for (Complex other : z) {
          if (!other.equals(z[i])) {
            repulsion = repulsion.add(z[i].subtract(other).reciprocal());
          }
        }
        Complex newton = newtonStep(c, z[i]);
        Complex step = newton.divide(Complex.ONE.subtract(newton.multiply(repulsion)));
        z[i] = step.isNaN() || step.isInfinite() ? z[i].multiply(1.01) : z[i].subtract(step);
        settled.set(i, newton.abs() <= Math.ulp(z[i].abs()));
      }
    }
    return paired(z);
  }

  /** On circles whose radii come from the Newton polygon of the coefficients (Bini, 1996). */
  private static Complex[] guesses(List<BigInteger> c) {
    Complex[] z = new Complex[c.size() - 1];
    for (int from = 0; from < z.length; ) {
      int to = from;
      double slope = Double.NEGATIVE_INFINITY;
      for (int k = from + 1; k < c.size(); k++) {
        double rise =
            (c.get(k).abs().bitLength() - c.get(from).abs().bitLength()) / (double) (k - from);
        if (c.get(k).signum() != 0 && rise >= slope) {
          slope = rise;
          to = k;
        }
      }
      double radius = StrictMath.pow(2, slope);
      for (int k = from; k < to; k++) {
        double angle = 2 * Math.PI * k / (to - from) + 0.7 + from;
        z[k] = new Complex(radius * StrictMath.cos(angle), radius * StrictMath.sin(angle));
      }
      from = to;
    }
    return z;
  }

  /** The value over the slope, by Horner's rule on z = (x + jy) 2^exponent. */
  private static Complex newtonStep(List<BigInteger> c, Complex z) {
    int exponent = Math.getExponent(z.abs()) + 1 - POINT_BITS;
    Gaussian point =
        new Gaussian(
            BigInteger.valueOf((long) Math.scalb(z.getReal(), -exponent)),
            BigInteger.valueOf((long) Math.scalb(z.getImaginary(), -exponent)));
    Gaussian value = new Gaussian(BigInteger.ZERO, BigInteger.ZERO);
    Gaussian slope = value;
    for (int k = 0; k < c.size(); k++) {
      int shift = exponent < 0 ? -exponent * k : exponent * (c.size() - k);
      slope = slope.times(point).plus(value);
      value = value.times(point).plus(new Gaussian(c.get(k).shiftLeft(shift), BigInteger.ZERO));
    }
    Complex ratio = value.mantissa().divide(slope.mantissa());
    int scale = value.excessBits() - slope.excessBits() + exponent;
    return new Complex(Math.scalb(ratio.getReal(), scale), Math.scalb(ratio.getImaginary(), scale));
  }

  private static Roots paired(Complex[] z) {
    List<Complex> sorted =
        Arrays.stream(z)
            .sorted(Comparator.comparingDouble(root -> -root.getImaginary() / root.abs()))
            .toList();
    int pairs = 0;
    while (2 * pairs + 1 < z.length
        && sorted.get(pairs).getImaginary() > 4 * Math.ulp(sorted.get(pairs).abs())) {
      pairs++;
    }
    return new Roots(
        sorted.subList(0, pairs),
        sorted.subList(pairs, z.length - pairs).stream().map(Complex::getReal).sorted().toList());
  }

  private record Gaussian(BigInteger x, BigInteger y) {
    Gaussian plus(Gaussian other) {
      return new Gaussian(x.add(other.x), y.add(other.y));
    }

    Gaussian times(Gaussian other) {
      return new Gaussian(
          x.multiply(other.x).subtract(y.multiply(other.y)),
          x.multiply(other.y).add(y.multiply(other.x)));
    }

    int excessBits() {
      return Math.max(x.bitLength(), y.bitLength()) - POINT_BITS;
    }

    Complex mantissa() {
      return new Complex(
          x.shiftRight(excessBits()).doubleValue(), y.shiftRight(excessBits()).doubleValue());
    }
  }
}
