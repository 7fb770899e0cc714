package dev.biquadc.core;

/** Which frequencies a filter passes. */
public enum BandType {
  LOWPASS("low-pass"),
  HIGHPASS("high-pass"),
  BANDPASS("band-pass"),
  BANDSTOP("band-stop");

  private final String label;

  BandType(String label) {
    this.label = label;
  }

  String label() {
    return label;
  }

  /** The number of transition bands, which is also the number of poles for each of the order. */
  int edges() {
    return this == LOWPASS || this == HIGHPASS ? 1 : 2;
  }

  /** Whether it is made from the high-pass form of the prototype. */
  boolean inverts() {
    return this == HIGHPASS || this == BANDSTOP;
  }

  boolean passesDc() {
    return this == LOWPASS || this == BANDSTOP;
  }
}
