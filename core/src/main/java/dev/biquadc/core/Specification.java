package dev.biquadc.core;

/** What one filter should do. Specifications are immutable, and checked when they are designed. */
public sealed interface Specification permits ByMask, ByOrder, Coefficients, Cookbook {
  /** The most poles that one specification may have. */
  int MAX_POLES = 128;

  /**
   * Designs the filter.
   *
   * @throws SpecificationException with everything that is wrong
   */
  Stage design(double sampleRateHz);

  /** One ASCII line, such as "elliptic low-pass, 0.5 dB to 3400 Hz, 60 dB from 4000 Hz". */
  String describe();
}
