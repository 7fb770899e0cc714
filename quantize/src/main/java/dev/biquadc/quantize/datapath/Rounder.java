package dev.biquadc.quantize.datapath;

import java.math.BigInteger;

/** A way to drop the low bits of an integer. */
public enum Rounder {
  /** Toward minus infinity: an arithmetic shift. */
  FLOOR,
  /** To the nearest, ties toward plus infinity. */
  NEAREST,
  TOWARD_ZERO,
  /** To the nearest, ties to even. */
  EVEN;

  /** {@code value / 2^shift}, rounded, for a shift of 1 to 62 and a value of up to 63 bits. */
  public long apply(long value, int shift) {
    long half = 1L << (shift - 1);
    long bias =
        switch (this) {
          case FLOOR -> 0;
          case NEAREST -> half;
          case TOWARD_ZERO -> value < 0 ? 2 * half - 1 : 0;
          case EVEN -> half - 1 + ((value >> shift) & 1);
        };
    return (value + bias) >> shift;
  }

  /** The same for any value, and any shift from 1. */
  public BigInteger apply(BigInteger value, int shift) {
    boolean up =
        roundsUp(
            value.signum() < 0,
            value.testBit(shift),
            value.testBit(shift - 1),
            value.signum() != 0 && value.getLowestSetBit() < shift - 1);
    return value.shiftRight(shift).add(up ? BigInteger.ONE : BigInteger.ZERO);
  }

  /** Whether 1 is added to the kept bits, given their sign and last bit and what is dropped. */
  boolean roundsUp(boolean negative, boolean odd, boolean half, boolean belowHalf) {
    return switch (this) {
      case FLOOR -> false;
      case NEAREST -> half;
      case TOWARD_ZERO -> negative && (half || belowHalf);
      case EVEN -> half && (odd || belowHalf);
    };
  }

  /** What rounding can leave behind: the range of {@code value - (result << shift)}. */
  public Range residue(int shift) {
    long half = 1L << (shift - 1);
    return switch (this) {
      case FLOOR -> new Range(0, 2 * half - 1);
      case NEAREST -> new Range(-half, half - 1);
      case TOWARD_ZERO -> new Range(1 - 2 * half, 2 * half - 1);
      case EVEN -> new Range(-half, half);
    };
  }
}
