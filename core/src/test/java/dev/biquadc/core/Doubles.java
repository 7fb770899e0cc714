package dev.biquadc.core;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.RandomDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;

/** Numbers for property tests. They spread over their whole range, and can shrink. */
final class Doubles {
  private Doubles() {}

  static Arbitrary<Double> uniform(double low, double high) {
    return Arbitraries.doubles()
        .between(low, high)
        .ofScale(9)
        .withDistribution(RandomDistribution.uniform())
        .withoutEdgeCases();
  }

  /** Even in the logarithm. It shrinks toward 1. */
  static Arbitrary<Double> logUniform(double low, double high) {
    return uniform(exponent(low), exponent(high)).map(exponent -> Math.pow(10, exponent));
  }

  /** The standard normal distribution. */
  static Arbitrary<Double> normal() {
    NormalDistribution normal = new NormalDistribution();
    return uniform(1e-9, 1 - 1e-9).map(normal::inverseCumulativeProbability);
  }

  /** To the nine decimals that {@link #uniform} takes. */
  private static double exponent(double value) {
    return Math.rint(Math.log10(value) * 1e9) / 1e9;
  }
}
