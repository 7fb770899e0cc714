package dev.biquadc.quantize.internal.structure;

/** A signal times {@code multiplier / 2^shift}. */
record Addend(Signal signal, long multiplier, int shift) {
  static Addend of(Signal signal) {
    return new Addend(signal, 1, 0);
  }

  /** The same product with an odd multiplier. */
  Addend odd() {
    int zeros = Long.numberOfTrailingZeros(multiplier);
    return new Addend(signal, multiplier >> zeros, shift - zeros);
  }

  int fractionBits() {
    return signal.fractionBits + shift;
  }
}
