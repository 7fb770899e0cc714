package dev.biquadc.quantize.datapath;

import java.util.ArrayList;
import java.util.List;

/** The canonical signed-digit form: the fewest powers of two that add and subtract to a number. */
public final class SignedDigits {
  private SignedDigits() {}

  /** How many there are, for a value of up to 62 bits. */
  public static int count(long value) {
    long size = Math.abs(value);
    return Long.bitCount(size ^ (3 * size));
  }

  /** The signed powers of two, smallest first. */
  public static List<Long> of(long value) {
    List<Long> digits = new ArrayList<>();
    for (long rest = value; rest != 0; ) {
      long lowest = Long.lowestOneBit(rest);
      long digit = (rest & (lowest << 1)) == 0 ? lowest : -lowest;
      digits.add(digit);
      rest -= digit;
    }
    return digits;
  }
}
