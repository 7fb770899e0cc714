package dev.biquadc.core;

/** The classical approximations to an ideal filter. */
public enum Family {
  /** No ripple. The cutoff is where the gain is -3.01 dB. */
  BUTTERWORTH,
  /** Ripple in the pass band. The cutoff is where the pass band ends. */
  CHEBYSHEV1,
  /** Ripple in the stop band. The cutoff is where the stop band begins. */
  CHEBYSHEV2,
  /** Ripple in both, and the least order for a mask. The cutoff is where the pass band ends. */
  ELLIPTIC,
  /** The flattest group delay, and a slow fall. {@link BesselNorm} says what the cutoff is. */
  BESSEL
}
