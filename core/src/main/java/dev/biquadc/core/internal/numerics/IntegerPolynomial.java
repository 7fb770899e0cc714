package dev.biquadc.core.internal.numerics;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A polynomial in falling powers, known up to a constant factor: all that its roots depend on. */
record IntegerPolynomial(List<BigInteger> coefficients) {
  private static final BigInteger PRIME = BigInteger.ONE.shiftLeft(127).subtract(BigInteger.ONE);

  IntegerPolynomial {
    BigInteger common = coefficients.stream().reduce(BigInteger.ZERO, BigInteger::gcd);
    coefficients =
        coefficients.stream().dropWhile(c -> c.signum() == 0).map(c -> c.divide(common)).toList();
  }

  int degree() {
    return coefficients.size() - 1;
  }

  /** Factors that multiply to this. None has a repeated root, and 0, 1 and -1 stand alone. */
  List<IntegerPolynomial> squareFreeFactors() {
    List<IntegerPolynomial> factors = new ArrayList<>();
    IntegerPolynomial rest = this;
    for (int root = -1; root <= 1; root++) {
      var factor = new IntegerPolynomial(List.of(BigInteger.ONE, BigInteger.valueOf(-root)));
      while (rest.degree() > 0 && rest.divide(factor, c -> c).remainder.degree() < 0) {
        factors.add(factor);
        rest = rest.divide(factor, c -> c).quotient;
      }
    }
    while (rest.degree() > 0) {
      // Modulo a prime the numbers stay small, and that nearly always shows no root to repeat.
      IntegerPolynomial repeated = rest.gcd(rest.derivative(), c -> c.mod(PRIME));
      if (repeated.degree() > 0) {
        repeated = rest.gcd(rest.derivative(), c -> c);
      }
      factors.add(rest.divide(repeated, c -> c).quotient);
      rest = repeated;
    }
    return factors;
  }

  private IntegerPolynomial derivative() {
    return new IntegerPolynomial(
        IntStream.range(0, degree())
            .mapToObj(i -> coefficients.get(i).multiply(BigInteger.valueOf(degree() - i)))
            .toList());
  }

  private IntegerPolynomial gcd(IntegerPolynomial other, UnaryOperator<BigInteger> ring) {
    return other.degree() < 0 ? this : other.gcd(divide(other, ring).remainder, ring);
  }

  private record Division(IntegerPolynomial quotient, IntegerPolynomial remainder) {}

  /** Pseudo-division: each step scales by the divisor's lead, so that no fraction arises. */
  private Division divide(IntegerPolynomial divisor, UnaryOperator<BigInteger> ring) {
    List<BigInteger> work = new ArrayList<>(coefficients);
    int steps = Math.max(0, degree() - divisor.degree() + 1);
    for (int i = 0; i < steps; i++) {
      BigInteger digit = work.get(i);
      work.replaceAll(c -> ring.apply(c.multiply(divisor.coefficients.get(0))));
      work.set(i, digit);
      for (int k = 1; k <= divisor.degree(); k++) {
        work.set(
            i + k,
            ring.apply(work.get(i + k).subtract(digit.multiply(divisor.coefficients.get(k)))));
      }
    }
    return new Division(
        new IntegerPolynomial(work.subList(0, steps)),
        new IntegerPolynomial(work.subList(steps, work.size())));
  }
}
