package dev.biquadc.core.internal.transforms;

import dev.biquadc.core.internal.numerics.Gain;
import dev.biquadc.core.internal.numerics.Roots;
import dev.biquadc.core.internal.sections.Rational;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** The substitution of (a x + b) / (c x + d) for the variable of a transfer function. */
public record Moebius(double a, double b, double c, double d) {
  /** Either kind of root may outnumber the other, and any root may go to or come from infinity. */
  public Rational apply(Rational function) {
    int excess = function.poles().count() - function.zeros().count();
    Rational above = substitute(function.zeros(), Math.max(excess, 0));
    Rational below = substitute(function.poles(), Math.max(-excess, 0));
    return new Rational(
        above.zeros(), below.zeros(), function.gain().times(above.gain()).over(below.gain()));
  }

  /** The product of (a - root c) x + (b - root d), with c x + d for each root at infinity. */
  private Rational substitute(Roots roots, int atInfinity) {
    List<Complex> pairs = new ArrayList<>();
    Gain gain = Gain.ONE;
    for (Complex pair : roots.pairs()) {
      Complex slope = pair.multiply(-c).add(a);
      pairs.add(pair.multiply(d).subtract(b).divide(slope));
      gain = gain.times(slope.abs()).times(slope.abs());
    }
    List<double[]> lines = new ArrayList<>(Collections.nCopies(atInfinity, new double[] {c, d}));
    roots.reals().forEach(real -> lines.add(new double[] {a - real * c, b - real * d}));
    List<Double> reals = new ArrayList<>();
    for (double[] line : lines) {
      if (line[0] != 0) {
        reals.add(0 - line[1] / line[0]);
      }
      gain = gain.times(line[0] != 0 ? line[0] : line[1]);
    }
    return new Rational(new Roots(pairs, reals), Roots.NONE, gain);
  }
}
