package dev.biquadc.quantize.internal.coefficients;

import dev.biquadc.quantize.Taps;
import dev.biquadc.quantize.datapath.Range;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Rounds the coefficients of one polynomial. */
public final class Integers {
  /** How near, relatively, a zero must be to 1 or -1 to count as being there. */
  private static final double EXACT = 1e-14;

  private Integers() {}

  /** Each to the nearest, at the largest shift that fits. */
  static Taps plain(List<Double> values, int bits, int maxShift) {
    return fitted(
        values,
        bits,
        maxShift,
        shift -> values.stream().mapToLong(value -> nearest(value, shift)).toArray());
  }

  /**
   * A numerator whose zeros move as little as they can. The leading value is rounded first and the
   * others in proportion, so zeros on the unit circle and at 1 or -1 stay exactly there.
   */
  static Taps numerator(Part part, int bits, int maxShift) {
    double lead = part.lead();
    if (lead == 0 || part.b().stream().anyMatch(value -> Math.abs(value / lead) > 4096)) {
      return plain(part.b(), bits, maxShift);
    }
    // A numerator must not vanish for want of room in the accumulator.
    int limit = Math.max(maxShift, -Math.getExponent(lead));
    return fitted(part.b(), bits, limit, shift -> proportional(part, nearest(lead, shift)));
  }

  /** The numerator with this leading integer. */
  private static long[] proportional(Part part, long lead) {
    double[] shape = part.b().stream().mapToDouble(value -> value / part.lead()).toArray();
    long[] b = Arrays.stream(shape).mapToLong(value -> nearest(value * lead, 0)).toArray();
    int root = b.length == 3 ? rootAtOne(shape) : 0;
    if (root != 0) {
      b[1] = -root * (b[0] + b[2]);
    }
    return b;
  }

  /** 1 or -1 if three coefficients that lead with 1 have a zero there, else 0. */
  public static int rootAtOne(double[] shape) {
    return IntStream.of(1, -1)
        .filter(z -> Math.abs(shape[0] + z * shape[1] + shape[2]) <= EXACT)
        .findFirst()
        .orElse(0);
  }

  private static Taps fitted(
      List<Double> values, int bits, int maxShift, IntFunction<long[]> rounded) {
    double largest = values.stream().mapToDouble(Math::abs).max().orElse(0);
    Range word = Range.signed(bits);
    for (int shift = Math.min(maxShift, bits - 1 - Math.getExponent(largest)); ; shift--) {
      long[] integers = rounded.apply(shift);
      if (Arrays.stream(integers).allMatch(word::contains)) {
        return Taps.reduced(shift, integers);
      }
    }
  }

  static long nearest(double value, int shift) {
    return (long) Math.rint(Math.scalb(value, shift));
  }
}
