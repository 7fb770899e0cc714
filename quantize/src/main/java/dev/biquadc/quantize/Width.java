package dev.biquadc.quantize;

import java.util.OptionalInt;

/**
 * A word length: a number of bits, or a rule for choosing one.
 *
 * @param pinned the most bits, sign included; empty if the quantizer chooses
 * @param fewest whether it is to choose the fewest bits rather than the cheapest
 */
public record Width(OptionalInt pinned, boolean fewest) {
  /** The cheapest on the CPU that keeps the promise. */
  public static final Width AUTO = new Width(OptionalInt.empty(), false);

  /** The fewest bits that keep the promise. */
  public static final Width MIN = new Width(OptionalInt.empty(), true);

  public Width {
    if (fewest && pinned.isPresent()) {
      throw new IllegalArgumentException(
          "a width of " + pinned.getAsInt() + " bits is not also the fewest");
    }
  }

  /** At most this many bits, sign included. */
  public static Width of(int bits) {
    return new Width(OptionalInt.of(bits), false);
  }
}
