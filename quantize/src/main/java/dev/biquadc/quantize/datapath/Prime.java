package dev.biquadc.quantize.datapath;

/**
 * How priming sets a delay: to {@code input * multiplier / 2^shift}, rounded, and clamped to the
 * delay's range. The product fits 63 bits. Where overflow is ruled out, the clamp never acts.
 */
public record Prime(int delay, long multiplier, int shift, Rounder rounder) {
  /**
   * In floating point, the delay is set to the input times this, which is exact; or to 0 if this is
   * 0.
   */
  public double factor() {
    return Math.scalb((double) multiplier, -shift);
  }

  /** The value before the clamp, for a value of the input node. */
  public long apply(long input) {
    return shift == 0 ? input * multiplier : rounder.apply(input * multiplier, shift);
  }

  /** The values before the clamp, for all of the input node's. */
  public Range over(Range input) {
    long first = apply(input.min());
    long second = apply(input.max());
    return new Range(Math.min(first, second), Math.max(first, second));
  }
}
