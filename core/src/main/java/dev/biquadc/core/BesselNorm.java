package dev.biquadc.core;

/** What the cutoff of a Bessel filter means. The three differ only by a scale of frequency. */
public enum BesselNorm {
  /** The magnitude has the asymptotes of a Butterworth filter with the same cutoff. */
  PHASE,
  /** The analog group delay at 0 is one over the cutoff in rad/s. */
  DELAY,
  /** The gain at the cutoff is -3.01 dB. */
  MAGNITUDE
}
