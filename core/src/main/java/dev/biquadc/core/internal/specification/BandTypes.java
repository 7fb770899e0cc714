package dev.biquadc.core.internal.specification;

import dev.biquadc.core.BandType;

/** What the designer needs to know of each {@link BandType}. */
public final class BandTypes {
  private BandTypes() {}

  /** The number of transition bands, which is also the number of poles for each of the order. */
  public static int edges(BandType type) {
    return type == BandType.LOWPASS || type == BandType.HIGHPASS ? 1 : 2;
  }

  /** Whether it is made from the high-pass form of the prototype. */
  public static boolean inverts(BandType type) {
    return type == BandType.HIGHPASS || type == BandType.BANDSTOP;
  }

  public static boolean passesDc(BandType type) {
    return type == BandType.LOWPASS || type == BandType.BANDSTOP;
  }
}
