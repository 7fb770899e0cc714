package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.internal.response.LinearModel;

/** Proved bounds on the responses of a stable {@link LinearModel}, at every node. */
interface ResponseNorms {
  /** Covers the rounding of the few thousand positive operations that make up one bound. */
  double UPWARD = 1 + 1e-11;

  Response response(Stimulus stimulus);

  /**
   * For each node, bounds on the sums of the positive and of the negated negative values and on the
   * largest absolute one; a further sum whose signs are not known; and estimates of the sum of
   * squares and of the sum.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written again.
  record Response(
      double[] positive,
      double[] negative,
      double[] peak,
      double[] either,
      double[] energy,
      double[] sum) {
    Response(int nodes) {
      this(
          new double[nodes],
          new double[nodes],
          new double[nodes],
          new double[nodes],
          new double[nodes],
          new double[nodes]);
    }

    /** The most that a source between {@code low <= 0} and {@code high >= 0} adds to a node. */
    double most(int node, double low, double high) {
      return positive[node] * high - negative[node] * low + either[node] * Math.max(high, -low);
    }
  }
}
