package dev.biquadc.core;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A real polynomial. Sums and products are exact.
 *
 * @param coefficients in falling powers, with no leading zero; none for the polynomial 0
 */
record Polynomial(List<BigDecimal> coefficients) {
  static final Polynomial ONE = of(1);

  Polynomial {
    coefficients = coefficients.stream().dropWhile(c -> c.signum() == 0).toList();
  }

  /** From finite coefficients in falling powers. */
  static Polynomial of(double... coefficients) {
    return new Polynomial(Arrays.stream(coefficients).mapToObj(BigDecimal::new).toList());
  }

  /** The degree; -1 for the polynomial 0. */
  int degree() {
    return coefficients.size() - 1;
  }

  /** The coefficient of one power. */
  BigDecimal at(int power) {
    return power < 0 || power > degree() ? BigDecimal.ZERO : coefficients.get(degree() - power);
  }

  private static Polynomial byPower(int degree, IntFunction<BigDecimal> coefficient) {
    return new Polynomial(
        IntStream.rangeClosed(0, degree).mapToObj(i -> coefficient.apply(degree - i)).toList());
  }

  Polynomial plus(Polynomial other) {
    return byPower(Math.max(degree(), other.degree()), k -> at(k).add(other.at(k)));
  }

  Polynomial times(Polynomial other) {
    return byPower(
        degree() + other.degree(),
        k ->
            IntStream.rangeClosed(0, other.degree())
                .mapToObj(i -> other.at(i).multiply(at(k - i)))
                .reduce(BigDecimal.ZERO, BigDecimal::add));
  }

  /** This times x^power. */
  Polynomial raised(int power) {
    return byPower(degree() + power, k -> at(k - power));
  }

  /** This over a constant, rounded. */
  Polynomial over(BigDecimal divisor) {
    return byPower(degree(), k -> at(k).divide(divisor, Precise.DIGITS));
  }

  /** The remainder of a division by a polynomial whose leading coefficient is 1, rounded. */
  Polynomial modulo(Polynomial monic) {
    Polynomial rest = this;
    while (rest.degree() >= monic.degree()) {
      Polynomial lead = new Polynomial(List.of(rest.coefficients.get(0).negate()));
      rest = rest.plus(monic.times(lead).raised(rest.degree() - monic.degree()));
    }
    return rest.over(BigDecimal.ONE);
  }

  /** The nearest doubles to the coefficients of the powers from {@code top} down to 0. */
  List<Double> doubles(int top) {
    return IntStream.rangeClosed(0, top).mapToObj(i -> at(top - i).doubleValue()).toList();
  }

  /** The roots, each within about an ulp. Repeated roots, and roots at 0, 1 and -1, are exact. */
  Roots roots() {
    int scale = coefficients.stream().mapToInt(BigDecimal::scale).max().orElse(0);
    IntegerPolynomial whole =
        new IntegerPolynomial(
            coefficients.stream().map(c -> c.setScale(scale).unscaledValue()).toList());
    Roots roots = Roots.NONE;
    for (IntegerPolynomial factor : whole.squareFreeFactors()) {
      roots = roots.plus(Aberth.roots(factor));
    }
    return roots;
  }
}
