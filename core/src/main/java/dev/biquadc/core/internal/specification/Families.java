package dev.biquadc.core.internal.specification;

import dev.biquadc.core.Family;

/** Where each {@link Family} ripples. */
public final class Families {
  private Families() {}

  public static boolean ripplesInPassband(Family family) {
    return family == Family.CHEBYSHEV1 || family == Family.ELLIPTIC;
  }

  public static boolean ripplesInStopband(Family family) {
    return family == Family.CHEBYSHEV2 || family == Family.ELLIPTIC;
  }
}
