package dev.biquadc.core;

import dev.biquadc.core.internal.numerics.Gain;
import dev.biquadc.core.internal.numerics.Polynomial;
import dev.biquadc.core.internal.sections.Rational;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The filter b over a, each in rising powers of 1/z: SciPy's {@code ba} form.
 *
 * <p>At a high order this form is fragile. Rounding the coefficients of a narrow filter to doubles
 * can by itself make it unstable, so prefer {@link Cascade}. Conversions out of this form add no
 * error of that kind: the roots are those of exactly these numbers.
 */
public record Polynomials(List<Double> b, List<Double> a) {
  public Polynomials {
    b = List.copyOf(b);
    a = List.copyOf(a);
    if (b.isEmpty() || a.isEmpty() || a.get(0) == 0) {
      throw new IllegalArgumentException("b " + b + " over a " + a + " is not a causal filter");
    }
    if (!Stream.concat(b.stream(), a.stream()).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("b " + b + " over a " + a + " is not finite");
    }
  }

  public static Polynomials of(double[] b, double[] a) {
    return new Polynomials(Arrays.stream(b).boxed().toList(), Arrays.stream(a).boxed().toList());
  }

  /** The product of the sections, computed exactly and rounded once. */
  static Polynomials of(Cascade cascade) {
    Polynomial top = Polynomial.ONE;
    Polynomial bottom = Polynomial.ONE;
    for (Biquad s : cascade.sections()) {
      top = top.times(Polynomial.of(s.b0(), s.b1(), s.b2()));
      bottom = bottom.times(Polynomial.of(1, s.a1(), s.a2()));
    }
    int length = cascade.order() + 1;
    return new Polynomials(
        top.doubles(bottom.degree()).subList(0, length),
        bottom.doubles(bottom.degree()).subList(0, length));
  }

  /** The number of poles, those at 0 included. */
  public int order() {
    int order = Math.max(b.size(), a.size()) - 1;
    while (order > 0 && at(b, order) == 0 && at(a, order) == 0) {
      order--;
    }
    return order;
  }

  public Zpk zpk() {
    return factored().zpk();
  }

  /** Second-order sections. Up to the second order they are the coefficients over a[0]. */
  public Cascade cascade() {
    if (order() > 2) {
      return factored().cascade();
    }
    double lead = a.get(0);
    Biquad section =
        new Biquad(
            at(b, 0) / lead, at(b, 1) / lead, at(b, 2) / lead, at(a, 1) / lead, at(a, 2) / lead);
    return new Cascade(List.of(section));
  }

  private Rational factored() {
    Polynomial top = inZ(b);
    Gain gain = Gain.of(top.at(top.degree()).doubleValue()).over(Gain.of(a.get(0)));
    return new Rational(top.roots(), inZ(a).roots(), gain);
  }

  private Polynomial inZ(List<Double> values) {
    return Polynomial.of(
        IntStream.rangeClosed(0, order()).mapToDouble(i -> at(values, i)).toArray());
  }

  private static double at(List<Double> values, int index) {
    return index < values.size() ? values.get(index) : 0;
  }
}
