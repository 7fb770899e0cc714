package dev.biquadc.quantize.internal.coefficients;

/**
 * The word lengths of one attempt.
 *
 * @param accumulatorBits the width that sums should fit; it limits the coefficients' shifts
 */
public record WordLengths(int coefficientBits, int stateBits, int accumulatorBits, Spread spread) {
  /** The widest sum that a target computes in one native integer. */
  public static final int NATIVE = 63;

  /** A width of sums that leaves every coefficient its significant bits. */
  public static final int UNLIMITED = 192;

  /** How a stage's gain is shared among its sections. */
  public enum Spread {
    /** The first section takes it, and the other numerators start with a power of two. */
    FIRST,
    /** Each section's worst case just fills its word, which gives the least error. */
    FILL
  }

  /** The bits that a sum has below the state that it is rounded to. */
  public int maxShift() {
    return accumulatorBits - stateBits;
  }

  public WordLengths withAccumulator(int bits) {
    return new WordLengths(coefficientBits, stateBits, bits, spread);
  }

  public WordLengths withState(int bits) {
    return new WordLengths(coefficientBits, bits, accumulatorBits, spread);
  }
}
