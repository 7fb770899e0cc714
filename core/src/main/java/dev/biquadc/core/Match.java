package dev.biquadc.core;

/** Which edge of a mask is met exactly. The slack of a whole order goes to the other. */
public enum Match {
  /** The pass edge; of a band-stop's two, the tighter. */
  PASSBAND,
  /** The stop edge; of a band-pass's two, the tighter. */
  STOPBAND,
  /** Neither: the filter lies halfway between those two, on the prototype's logarithmic axis. */
  BOTH
}
