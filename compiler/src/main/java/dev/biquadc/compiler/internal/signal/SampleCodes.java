package dev.biquadc.compiler.internal.signal;

/**
 * The integer codes of a sample. Between readers, filter and writers a sample travels as a fraction
 * of full scale, in [-1, 1). A double holds that exactly for codes of up to 32 bits.
 *
 * @param unsigned offset binary, whose middle code means zero
 * @param real floating point of that width, where there are no codes and no limit
 */
public record SampleCodes(int bits, boolean unsigned, boolean real) {

  long min() {
    return unsigned ? 0 : -half();
  }

  long max() {
    return min() + 2 * half() - 1;
  }

  double toFraction(long code) {
    return (double) (unsigned ? code - half() : code) / half();
  }

  /** The nearest code. Ties go to even, so that dropping bits adds no DC. */
  long toCode(double fraction) {
    long half = half();
    long signed = Math.max(-half, Math.min(half - 1, (long) Math.rint(fraction * half)));
    return unsigned ? signed + half : signed;
  }

  private long half() {
    return 1L << (bits - 1);
  }
}
