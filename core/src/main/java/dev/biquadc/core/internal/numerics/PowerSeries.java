package dev.biquadc.core.internal.numerics;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * Complex numbers and truncated power series, to a number of digits that is chosen for each
 * problem. A series is an array in rising powers, and a result is as long as the first operand.
 */
public record PowerSeries(MathContext digits) {
  public static final BigComplex ZERO = real(BigDecimal.ZERO);
  public static final BigComplex ONE = real(BigDecimal.ONE);

  /** The exponential of anything below this is 0 beside every double. */
  private static final double VANISHES = -2000;

  public static BigComplex real(BigDecimal value) {
    return new BigComplex(value, BigDecimal.ZERO);
  }

  public static Complex rounded(BigComplex x) {
    return new Complex(x.real().doubleValue(), x.imaginary().doubleValue());
  }

  public static BigComplex[] constant(BigComplex value, int length) {
    BigComplex[] series = new BigComplex[length];
    Arrays.setAll(series, k -> k == 0 ? value : ZERO);
    return series;
  }

  public BigComplex sum(BigComplex x, BigComplex y) {
    return new BigComplex(x.real().add(y.real(), digits), x.imaginary().add(y.imaginary(), digits));
  }

  public BigComplex difference(BigComplex x, BigComplex y) {
    return sum(x, new BigComplex(y.real().negate(), y.imaginary().negate()));
  }

  public BigComplex product(BigComplex x, BigComplex y) {
    return new BigComplex(
        x.real().multiply(y.real()).subtract(x.imaginary().multiply(y.imaginary()), digits),
        x.real().multiply(y.imaginary()).add(x.imaginary().multiply(y.real()), digits));
  }

  public BigComplex quotient(BigComplex x, BigDecimal y) {
    return new BigComplex(x.real().divide(y, digits), x.imaginary().divide(y, digits));
  }

  public BigComplex quotient(BigComplex x, BigComplex y) {
    return quotient(product(x, new BigComplex(y.real(), y.imaginary().negate())), norm(y));
  }

  /** The square of the magnitude. */
  public BigDecimal norm(BigComplex x) {
    return x.real().pow(2).add(x.imaginary().pow(2), digits);
  }

  /** Taylor's series for x / 2^halvings, squared that many times. Each squaring costs a bit. */
  public BigComplex exp(BigComplex x) {
    Complex near = rounded(x);
    if (near.getReal() < VANISHES) {
      return ZERO;
    }
    int bitsPerTerm = 2 * (int) StrictMath.sqrt(digits.getPrecision());
    int halvings = Math.max(0, Math.getExponent(near.abs()) + 1 + bitsPerTerm);
    PowerSeries wider = new PowerSeries(new MathContext(digits.getPrecision() + halvings / 3 + 2));
    BigComplex small = wider.quotient(x, new BigDecimal(BigInteger.ONE.shiftLeft(halvings)));
    BigComplex result = ONE;
    for (int k = 10 * wider.digits.getPrecision() / (3 * bitsPerTerm) + 1; k > 0; k--) {
      result = wider.sum(ONE, wider.quotient(wider.product(result, small), BigDecimal.valueOf(k)));
    }
    for (int i = 0; i < halvings; i++) {
      result = wider.product(result, result);
    }
    return result;
  }

  /** The principal logarithm, by Newton's method, which doubles the digits at each step. */
  public BigComplex log(BigComplex x) {
    Complex near = rounded(x);
    BigComplex result =
        BigComplex.of(
            new Complex(
                StrictMath.log(near.abs()), StrictMath.atan2(near.getImaginary(), near.getReal())));
    for (int known = 12; known < digits.getPrecision(); known *= 2) {
      result = sum(result, difference(quotient(x, exp(result)), ONE));
    }
    return result;
  }

  /** The series in x of exp((centre + x) time). */
  public BigComplex[] expAbout(BigComplex centre, BigDecimal time, int length) {
    BigComplex[] series = constant(exp(product(centre, real(time))), length);
    for (int k = 1; k < length; k++) {
      series[k] = quotient(product(series[k - 1], real(time)), BigDecimal.valueOf(k));
    }
    return series;
  }

  /** The series in x of log(centre + x). */
  public BigComplex[] logAbout(BigComplex centre, int length) {
    BigComplex[] series = constant(log(centre), length);
    BigComplex power = ONE;
    for (int k = 1; k < length; k++) {
      power = quotient(power, centre);
      series[k] = quotient(power, BigDecimal.valueOf(k % 2 == 1 ? k : -k));
    }
    return series;
  }

  /** The series in x of the product of (centre + x - root). */
  public BigComplex[] factorsAbout(BigComplex centre, List<BigComplex> roots, int length) {
    BigComplex[] series = constant(ONE, length);
    for (BigComplex root : roots) {
      BigComplex offset = difference(centre, root);
      for (int k = length - 1; k >= 0; k--) {
        series[k] = sum(product(series[k], offset), k == 0 ? ZERO : series[k - 1]);
      }
    }
    return series;
  }

  public BigComplex[] convolved(BigComplex[] x, BigComplex[] y) {
    BigComplex[] series = constant(ZERO, x.length);
    for (int k = 0; k < x.length; k++) {
      for (int i = 0; i <= k; i++) {
        series[k] = sum(series[k], product(x[i], y[k - i]));
      }
    }
    return series;
  }

  public BigComplex[] deconvolved(BigComplex[] x, BigComplex[] y) {
    BigComplex[] series = x.clone();
    for (int k = 0; k < x.length; k++) {
      for (int i = 0; i < k; i++) {
        series[k] = difference(series[k], product(series[i], y[k - i]));
      }
      series[k] = quotient(series[k], y[0]);
    }
    return series;
  }
}
