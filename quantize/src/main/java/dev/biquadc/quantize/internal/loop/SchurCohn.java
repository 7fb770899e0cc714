package dev.biquadc.quantize.internal.loop;

import dev.biquadc.quantize.internal.response.ExactPolynomial;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;

/**
 * The Schur-Cohn test for the long polynomials that a delay gives, whose exact recursion grows to
 * huge integers. It first runs on truncated integers with a bound on their error, and believes only
 * comparisons that hold for every value within that bound. So the answer is always the exact one.
 */
final class SchurCohn {
  private SchurCohn() {}

  /** Whether every root lies strictly inside the unit circle. */
  static boolean isStable(ExactPolynomial polynomial) {
    if (polynomial.at(1).isZero() || polynomial.at(-1).isZero()) {
      return false;
    }
    BigInteger[] integers = polynomial.integers(polynomial.length(), polynomial.exponent());
    int bits = 256 + 8 * integers.length;
    return truncated(integers, bits)
        .or(() -> truncated(integers, 8 * bits))
        .orElseGet(polynomial::isSchurStable);
  }

  /** Empty if this many bits do not decide it. */
  private static Optional<Boolean> truncated(BigInteger[] integers, int bits) {
    BigInteger[] a = integers;
    BigInteger error = BigInteger.ZERO;
    for (int n = a.length - 1; n > 0; n--) {
      BigInteger gap = a[0].abs().subtract(a[n].abs());
      if (gap.compareTo(error.shiftLeft(1)) <= 0) {
        return gap.negate().compareTo(error.shiftLeft(1)) >= 0
            ? Optional.of(false)
            : Optional.empty();
      }
      BigInteger[] lower = new BigInteger[n];
      for (int i = 0; i < n; i++) {
        lower[i] = a[0].multiply(a[i]).subtract(a[n].multiply(a[n - i]));
      }
      // Each of the two products is off by at most e (2 m + e), for factors within e and up to m.
      error = error.multiply(largest(a).shiftLeft(1).add(error)).shiftLeft(1);
      int dropped = largest(lower).bitLength() - bits;
      if (dropped > 0) {
        Arrays.setAll(lower, i -> lower[i].shiftRight(dropped));
        error = error.shiftRight(dropped).add(BigInteger.TWO);
      }
      a = lower;
    }
    return Optional.of(true);
  }

  private static BigInteger largest(BigInteger[] values) {
    return Arrays.stream(values).map(BigInteger::abs).reduce(BigInteger.ZERO, BigInteger::max);
  }
}
