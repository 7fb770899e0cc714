package dev.biquadc.core;

import java.util.List;

/**
 * A mask as the low-pass prototype sees it. Edges are natural logarithms of rad/s, and the user's
 * pass edge is at 0.
 */
record PrototypeMask(double logPassEdge, double rippleDb, List<Stop> stops) {
  // The most that a margin takes. More would buy quantization nothing, and sharpen the poles.
  private static final double MAX_RIPPLE_DIVISOR = 8;
  private static final double MAX_EXTRA_ATTENUATION_DB = 12;
  private static final double MAX_SHARE_OF_TRANSITION = 0.4;

  private static final int BISECTIONS = 24;

  /** One stop band. */
  record Stop(double logEdge, double attenuationDb) {}

  double deepestDb() {
    double deepest = 0;
    for (Stop stop : stops) {
      deepest = Math.max(deepest, stop.attenuationDb);
    }
    return deepest;
  }

  /** The unrounded order. A stop band that ripples has one floor, the deepest asked for. */
  double order(Family family) {
    double order = 0;
    for (Stop stop : stops) {
      double attenuationDb = family.ripplesInStopband() ? deepestDb() : stop.attenuationDb;
      double logTransition = Math.max(0, stop.logEdge - logPassEdge);
      order = Math.max(order, Prototype.orderFor(family, rippleDb, attenuationDb, logTransition));
    }
    return order;
  }

  /** The filter that meets the pass edge exactly. */
  Rational prototype(Family family, int order) {
    return new Prototype(family, order, rippleDb, deepestDb())
        .withUnitPassEdge()
        .stretched(StrictMath.exp(logPassEdge));
  }

  /** The tightest mask in the margin's direction that this order still meets. */
  PrototypeMask tightest(Family family, int order, Margin margin) {
    Margin weights = margin.normalized();
    double met = 0;
    double missed = 1;
    for (int i = 0; i < BISECTIONS; i++) {
      double amount = (met + missed) / 2;
      if (tightened(weights, amount).order(family) <= order) {
        met = amount;
      } else {
        missed = amount;
      }
    }
    return tightened(weights, met);
  }

  private PrototypeMask tightened(Margin weights, double amount) {
    double narrowest = Double.POSITIVE_INFINITY;
    for (Stop stop : stops) {
      narrowest = Math.min(narrowest, stop.logEdge - logPassEdge);
    }
    double edgeStep = amount * MAX_SHARE_OF_TRANSITION * narrowest;
    double extraDb = amount * weights.attenuation() * MAX_EXTRA_ATTENUATION_DB;
    return new PrototypeMask(
        logPassEdge + edgeStep * weights.passEdge(),
        rippleDb / StrictMath.pow(MAX_RIPPLE_DIVISOR, amount * weights.ripple()),
        stops.stream()
            .map(
                s -> new Stop(s.logEdge - edgeStep * weights.stopEdge(), s.attenuationDb + extraDb))
            .toList());
  }
}
