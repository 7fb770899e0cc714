package dev.biquadc.quantize.datapath;

/** The integers from {@code min} to {@code max}, both included. */
public record Range(long min, long max) {
  /** All that a two's complement word of this width holds. */
  public static Range signed(int bits) {
    return new Range(-1L << (bits - 1), ~(-1L << (bits - 1)));
  }

  /** The width in two's complement, sign included. */
  public int bits() {
    return 65 - Long.numberOfLeadingZeros((min < 0 ? ~min : min) | (max < 0 ? ~max : max));
  }

  /** The width of a register for these values: without a sign bit if none is negative. */
  public int storedBits() {
    return min >= 0 ? Math.max(1, bits() - 1) : bits();
  }

  public boolean contains(long value) {
    return min <= value && value <= max;
  }

  public boolean contains(Range other) {
    return min <= other.min && other.max <= max;
  }

  /** The nearest value in the range. */
  public long clamp(long value) {
    return Math.max(min, Math.min(max, value));
  }
}
