package dev.biquadc.core.spi;

/** Conversions of levels in dB. */
public final class Decibels {
  private static final double NEPERS_PER_DB = StrictMath.log(10) / 20;

  private Decibels() {}

  public static double ofGain(double gain) {
    return 20 * StrictMath.log10(gain);
  }

  public static double toGain(double db) {
    return StrictMath.pow(10, db / 20);
  }

  /** The epsilon for which 1 / (1 + epsilon^2) is this loss of power; accurate for a tiny loss. */
  public static double epsilon(double lossDb) {
    return StrictMath.sqrt(StrictMath.expm1(2 * NEPERS_PER_DB * lossDb));
  }

  /** The logarithm of the ratio of two losses' epsilons: at least 0 if the first is the larger. */
  public static double logEpsilonRatio(double lossDb, double smallerLossDb) {
    return lossDb <= smallerLossDb ? 0 : StrictMath.log(epsilon(lossDb) / epsilon(smallerLossDb));
  }
}
