package dev.biquadc.core;

/** Which frequencies a filter passes. */
public enum BandType {
  LOWPASS,
  HIGHPASS,
  BANDPASS,
  BANDSTOP
}
