package dev.biquadc.quantize.internal.exact;

import dev.biquadc.core.Biquad;
import dev.biquadc.core.Cascade;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A rational function of 1/z with integer coefficients, so that nothing about it is rounded. */
public final class Transfer {
  /** The filter that does nothing. */
  public static final Transfer ONE = of(new double[] {1}, new double[] {1});

  private final BigInteger[] numerator;
  private final BigInteger[] denominator;

  private Transfer(BigInteger[] numerator, BigInteger[] denominator) {
    this.numerator = numerator;
    this.denominator = denominator;
  }

  /** Exactly b over a, in rising powers of 1/z: every finite double is a ratio of integers. */
  public static Transfer of(double[] b, double[] a) {
    int lowest =
        DoubleStream.concat(Arrays.stream(b), Arrays.stream(a))
            .filter(x -> x != 0)
            .mapToInt(x -> unit(x) + Long.numberOfTrailingZeros(mantissa(x)))
            .min()
            .orElse(0);
    int length = Math.max(b.length, a.length);
    while (length > 1 && at(b, length - 1) == 0 && at(a, length - 1) == 0) {
      length--;
    }
    return new Transfer(integers(b, length, lowest), integers(a, length, lowest));
  }

  /** Exactly the product of these sections. */
  public static Transfer of(Cascade cascade) {
    Transfer product = ONE;
    for (Biquad s : cascade.sections()) {
      product =
          product.times(
              of(new double[] {s.b0(), s.b1(), s.b2()}, new double[] {1, s.a1(), s.a2()}));
    }
    return product;
  }

  private static double at(double[] values, int index) {
    return index < values.length ? values[index] : 0;
  }

  private static int unit(double x) {
    return Math.getExponent(x) - 52;
  }

  private static long mantissa(double x) {
    return (long) Math.scalb(x, -unit(x));
  }

  private static BigInteger[] integers(double[] values, int length, int lowest) {
    BigInteger[] result = new BigInteger[length];
    for (int i = 0; i < length; i++) {
      double x = at(values, i);
      result[i] = BigInteger.valueOf(mantissa(x)).shiftLeft(unit(x) - lowest);
    }
    return result;
  }

  /** The two in series. */
  public Transfer times(Transfer other) {
    return new Transfer(
        convolve(numerator, other.numerator), convolve(denominator, other.denominator));
  }

  /** The two in parallel. */
  public Transfer plus(Transfer other) {
    BigInteger[] sum = convolve(numerator, other.denominator);
    BigInteger[] second = convolve(other.numerator, denominator);
    Arrays.setAll(sum, i -> sum[i].add(second[i]));
    return new Transfer(sum, convolve(denominator, other.denominator));
  }

  /** This response relative to another. */
  Transfer over(Transfer other) {
    return new Transfer(
        convolve(numerator, other.denominator), convolve(denominator, other.numerator));
  }

  /** Whether the function is 1 everywhere. */
  boolean isOne() {
    return Arrays.equals(numerator, denominator);
  }

  /**
   * Whether every root of the denominator lies strictly inside the unit circle, whether or not a
   * zero cancels it: the Schur-Cohn step-down recursion.
   */
  public boolean isStable() {
    BigInteger[] a = denominator;
    for (int n = a.length - 1; n > 0; n--) {
      if (a[n].abs().compareTo(a[0].abs()) >= 0) {
        return false;
      }
      BigInteger[] lower = new BigInteger[n];
      BigInteger common = BigInteger.ZERO;
      for (int i = 0; i < n; i++) {
        lower[i] = a[0].multiply(a[i]).subtract(a[n].multiply(a[n - i]));
        common = common.gcd(lower[i]);
      }
      for (int i = 0; i < n; i++) {
        lower[i] = lower[i].divide(common);
      }
      a = lower;
    }
    return true;
  }

  /** Whether the numerator is exactly 0 at z = 1 or z = -1. */
  public boolean hasZeroAt(int z) {
    return IntStream.range(0, numerator.length)
            .mapToObj(i -> z < 0 && i % 2 == 1 ? numerator[i].negate() : numerator[i])
            .reduce(BigInteger.ZERO, BigInteger::add)
            .signum()
        == 0;
  }

  /** The squared magnitude from 0 to Nyquist. */
  PowerCurve power() {
    return new PowerCurve(Bernstein.power(numerator), Bernstein.power(denominator));
  }

  static BigInteger[] convolve(BigInteger[] p, BigInteger[] q) {
    BigInteger[] product = new BigInteger[p.length + q.length - 1];
    Arrays.fill(product, BigInteger.ZERO);
    for (int i = 0; i < p.length; i++) {
      for (int j = 0; j < q.length; j++) {
        product[i + j] = product[i + j].add(p[i].multiply(q[j]));
      }
    }
    return product;
  }
}
