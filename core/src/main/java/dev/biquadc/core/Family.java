package dev.biquadc.core;

/** The classical approximations to an ideal filter. */
public enum Family {
  /** No ripple. The cutoff is where the gain is -3.01 dB. */
  BUTTERWORTH("Butterworth"),
  /** Ripple in the pass band. The cutoff is where the pass band ends. */
  CHEBYSHEV1("Chebyshev I"),
  /** Ripple in the stop band. The cutoff is where the stop band begins. */
  CHEBYSHEV2("Chebyshev II"),
  /** Ripple in both, and the least order for a mask. The cutoff is where the pass band ends. */
  ELLIPTIC("elliptic"),
  /** The flattest group delay, and a slow fall. {@link BesselNorm} says what the cutoff is. */
  BESSEL("Bessel");

  private final String label;

  Family(String label) {
    this.label = label;
  }

  String label() {
    return label;
  }

  boolean ripplesInPassband() {
    return this == CHEBYSHEV1 || this == ELLIPTIC;
  }

  boolean ripplesInStopband() {
    return this == CHEBYSHEV2 || this == ELLIPTIC;
  }
}
