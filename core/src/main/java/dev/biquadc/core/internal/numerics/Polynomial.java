package dev.biquadc.core.internal.numerics;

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
public record Polynomial(List<BigDecimal> coefficients) {
  public static final Polynomial ONE = of(1);

  public Polynomial {
    coefficients = coefficients.stream().dropWhile(c -> c.signum() == 0).toList();
  }

  /** From finite coefficients in falling powers. */
  public static Polynomial of(double... coefficients) {
    return new Polynomial(Arrays.stream(coefficients).mapToObj(BigDecimal::new).toList());
  }

  /** The degree; -1 for the polynomial 0. */
  public int degree() {
    return coefficients.size() - 1;
  }

  /** The coefficient of one power. */
  public BigDecimal at(int power) {
    return power < 0 || power > degree() ? BigDecimal.ZERO : coefficients.get(degree() - power);
  }

  private static Polynomial byPower(int degree, IntFunction<BigDecimal> coefficient) {
    return new Polynomial(
        IntStream.rangeClosed(0, degree).mapToObj(i -> coefficient.apply(degree - i)).toList());
  }

  public Polynomial plus(Polynomial other) {
    return byPower(Math.max(degree(), other.degree()), k -> at(k).add(other.at(k)));
  }

  public Polynomial times(Polynomial other) {
    return byPower(
        degree() + other.degree(),
        k ->
            IntStream.rangeClosed(0, other.degree())
                .mapToObj(i -> other.at(i).multiply(at(k - i)))
                .reduce(BigDecimal.ZERO, BigDecimal::add));
  }

  /** This times x^power. */
  public Polynomial raised(int power) {
    return byPower(degree() + power, k -> at(k - power));
  }

  /** This over a constant, rounded. */
  public Polynomial over(BigDecimal divisor) {
    return byPower(degree(), k -> at(k).divide(divisor, BigComplex.DIGITS));
  }

  /** The remainder of a division by a polynomial whose leading coefficient is 1, rounded. */
  public Polynomial modulo(Polynomial monic) {
    Polynomial rest = this;
    while (rest.degree() >= monic.degree()) {
      Polynomial lead = new Polynomial(List.of(rest.coefficients.get(0).negate()));
      rest = rest.plus(monic.times(lead).raised(rest.degree() - monic.degree()));
    }
    return rest.over(BigDecimal.ONE);
  }

  /** The nearest doubles to the coefficients of the powers from {@code top} down to 0. */
  public List<Double> doubles(int top) {
    return IntStream.rangeClosed(0, top).mapToObj(i -> at(top - i).doubleValue()).toList();
  }

  /** The roots, each within about an ulp. Repeated roots, and roots at 0, 1 and -1, are exact. */
  public Roots roots() {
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
