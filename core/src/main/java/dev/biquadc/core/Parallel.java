package dev.biquadc.core;

import dev.biquadc.core.internal.numerics.Gain;
import dev.biquadc.core.internal.numerics.Polynomial;
import dev.biquadc.core.internal.numerics.Roots;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.spi.NumberText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Sections whose outputs are added: partial fractions.
 *
 * @param direct a polynomial in rising powers of 1/z that is added too; it may be empty
 */
public record Parallel(List<Double> direct, List<Biquad> sections) {
  /** Poles this near, relative to their size, count as one repeated pole. */
  private static final double REPEATED = 1e-7;

  public Parallel {
    direct = List.copyOf(direct);
    sections = List.copyOf(sections);
  }

  /**
   * Each section's share is H A z^(delay - 1) modulo its denominator A, which is the residue
   * theorem in real numbers and also holds for a double pole within the section.
   */
  static Parallel of(Cascade cascade, int delay) {
    List<Biquad> all = cascade.sections();
    List<Biquad> terms = new ArrayList<>();
    for (int k = 0; k < all.size(); k++) {
      Polynomial modulus = poles(all.get(k));
      if (modulus.degree() == 0) {
        continue;
      }
      Polynomial top = Polynomial.ONE.raised(delay);
      Polynomial bottom = Polynomial.ONE.raised(1);
      for (int j = 0; j < all.size(); j++) {
        Biquad s = all.get(j);
        top = top.times(Polynomial.of(s.b0(), s.b1(), s.b2())).modulo(modulus);
        if (j == k) {
          bottom = bottom.raised(2 - modulus.degree()).modulo(modulus);
        } else {
          requireApart(s, all.get(k));
          bottom = bottom.times(Polynomial.of(1, s.a1(), s.a2())).modulo(modulus);
        }
      }
      double[] b = new double[3];
      List<Double> share = quotient(top, bottom, modulus).doubles(modulus.degree() - 1);
      IntStream.range(0, share.size()).forEach(i -> b[i + delay] = share.get(i));
      terms.add(new Biquad(b[0], b[1], b[2], all.get(k).a1(), all.get(k).a2()));
    }
    return new Parallel(unexplained(cascade, terms, delay), terms);
  }

  /** What the sections leave of the first samples of the impulse response. */
  private static List<Double> unexplained(Cascade cascade, List<Biquad> terms, int delay) {
    int excess = 0;
    for (Biquad s : cascade.sections()) {
      excess += (s.b2() != 0 ? 2 : s.b1() != 0 ? 1 : 0) - poles(s).degree();
    }
    double[] rest = cascade.impulseResponse(Math.max(delay, excess + 1));
    for (Biquad term : terms) {
      double[] share = new Cascade(List.of(term)).impulseResponse(rest.length);
      Arrays.setAll(rest, i -> rest[i] - share[i]);
    }
    return Arrays.stream(rest).boxed().toList();
  }

  /** The denominator in z, without its roots at 0. */
  private static Polynomial poles(Biquad s) {
    if (s.a2() != 0) {
      return Polynomial.of(1, s.a1(), s.a2());
    }
    return s.a1() != 0 ? Polynomial.of(1, s.a1()) : Polynomial.ONE;
  }

  /** Modulo z^2 + a1 z + a2, the product of u z + v and its conjugate is a constant. */
  private static Polynomial quotient(Polynomial top, Polynomial bottom, Polynomial modulus) {
    BigDecimal u = bottom.at(1);
    Polynomial conjugate =
        new Polynomial(List.of(u.negate(), bottom.at(0).subtract(u.multiply(modulus.at(1)))));
    return top.times(conjugate).modulo(modulus).over(bottom.times(conjugate).modulo(modulus).at(0));
  }

  private static void requireApart(Biquad one, Biquad other) {
    for (Complex p : one.poles()) {
      if (other.poles().stream().anyMatch(q -> q.subtract(p).abs() < REPEATED * p.abs())) {
        throw new SpecificationException(
            "form",
            "two sections share the pole at radius "
                + NumberText.typed(p.abs(), 6)
                + ", so the filter is no sum of second-order sections",
            "use the cascade form");
      }
    }
  }

  /** The response at {@code omega} rad/sample. */
  public Complex response(double omega) {
    Complex sum = Complex.ZERO;
    for (int lag = 0; lag < direct.size(); lag++) {
      Complex delay = new Complex(StrictMath.cos(lag * omega), -StrictMath.sin(lag * omega));
      sum = sum.add(delay.multiply(direct.get(lag)));
    }
    return sections.stream().map(section -> section.response(omega)).reduce(sum, Complex::add);
  }

  /** The same filter in series. Its zeros are those of the exact sum. */
  public Cascade cascade() {
    int taps = Math.max(1, direct.size());
    Polynomial top = Polynomial.of(direct.stream().mapToDouble(d -> d).toArray());
    Polynomial bottom = Polynomial.ONE.raised(taps - 1);
    Roots poles = Roots.repeated(0, taps - 1);
    for (Biquad s : sections) {
      int length = s.order() + 1;
      Polynomial b = Polynomial.of(Arrays.copyOfRange(s.row(), 0, length));
      Polynomial a = Polynomial.of(Arrays.copyOfRange(s.row(), 3, 3 + length));
      top = top.times(a).plus(bottom.times(b));
      bottom = bottom.times(a);
      poles = poles.plus(Roots.of(s.poles()));
    }
    return new Rational(top.roots(), poles, Gain.of(top.at(top.degree()).doubleValue())).cascade();
  }
}
