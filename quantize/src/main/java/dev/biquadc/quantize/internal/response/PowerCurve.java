package dev.biquadc.quantize.internal.response;

import java.util.List;

/** A squared magnitude on a span of frequencies, as a ratio of two polynomials of one degree. */
record PowerCurve(Bernstein numerator, Bernstein denominator) {
  private static final double ROUNDING = 1e-14;

  /**
   * A magnitude that the curve exceeds nowhere on its span. If n[i] <= c d[i] for every i, the
   * numerator is at most c times the denominator everywhere.
   */
  double ceiling() {
    double most = 0;
    for (int i = 0; i <= numerator.degree(); i++) {
      if (denominator.sign(i) > 0) {
        most = Math.max(most, numerator.ratio(denominator, i));
      } else if (denominator.sign(i) < 0 || numerator.sign(i) > 0) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return Math.sqrt(most) * (1 + ROUNDING);
  }

  /** A magnitude that the curve is nowhere below on its span. */
  double floor() {
    return 1 / inverse().ceiling();
  }

  PowerCurve inverse() {
    return new PowerCurve(denominator, numerator);
  }

  /** The magnitude at the low end of the span. */
  double start() {
    return Math.sqrt(numerator.ratio(denominator, 0));
  }

  /** The magnitude at the high end of the span. */
  double end() {
    return Math.sqrt(numerator.ratio(denominator, numerator.degree()));
  }

  List<PowerCurve> halves() {
    List<Bernstein> top = numerator.halves();
    List<Bernstein> bottom = denominator.halves();
    return List.of(
        new PowerCurve(top.get(0), bottom.get(0)), new PowerCurve(top.get(1), bottom.get(1)));
  }
}
