package dev.biquadc.quantize.datapath;

import java.util.Arrays;

/** The value of a wide node, in two's complement, lowest word first. Its arithmetic wraps. */
final class WideInteger {
  private final long[] words;

  WideInteger(int bits) {
    words = new long[(bits + Long.SIZE - 1) / Long.SIZE];
  }

  void clear() {
    Arrays.fill(words, 0);
  }

  void set(WideInteger other) {
    Arrays.setAll(words, other::word);
  }

  private long word(int index) {
    return index < words.length ? words[index] : words[words.length - 1] >> (Long.SIZE - 1);
  }

  /** Adds {@code value * multiplier * 2^shift}. */
  void add(long value, long multiplier, int shift) {
    long low = value * multiplier;
    long high = Math.multiplyHigh(value, multiplier);
    long sign = high >> (Long.SIZE - 1);
    long below = 0;
    long carry = 0;
    for (int i = shift / Long.SIZE; i < words.length; i++) {
      // Java takes a shift modulo 64; the second is split so that it can be 64.
      long part = low << shift | below >>> 1 >>> ~shift;
      long sum = words[i] + part + carry;
      carry = ((words[i] & part) | ((words[i] | part) & ~sum)) >>> (Long.SIZE - 1);
      words[i] = sum;
      below = low;
      low = high;
      high = sign;
    }
  }

  /** The 64 bits from a place up. */
  long from(int place) {
    return word(place / Long.SIZE) >>> place | word(place / Long.SIZE + 1) << 1 << ~place;
  }

  /** The value over 2^shift, which must fit a long. */
  long rounded(int shift, Rounder rounder) {
    int half = shift - 1;
    boolean belowHalf = (word(half / Long.SIZE) & ~(-1L << half)) != 0;
    for (int i = 0; i < half / Long.SIZE; i++) {
      belowHalf |= word(i) != 0;
    }
    long kept = from(shift);
    return kept
        + (rounder.roundsUp(
                words[words.length - 1] < 0, (kept & 1) != 0, (from(half) & 1) != 0, belowHalf)
            ? 1
            : 0);
  }
}
