package dev.biquadc.core;

import dev.biquadc.core.spi.Decibels;
import java.util.ArrayList;
import java.util.List;

/** A mask with the family and order chosen for it: all that an analog redesign needs. */
record MaskFit(AnalogMask mask, Family family, int order, Match match) {
  /** The filter that peaks at the mask's highest gain and meets the chosen edge exactly. */
  Rational filter() {
    return transformed(mask.limits().prototype(family, order, match));
  }

  /** See {@link Stage#withMargin}. */
  Rational filter(Margin margin) {
    Margin weights = margin.normalized();
    PrototypeMask tightened = mask.limits().tightened(weights, slack(weights, 1));
    Rational prototype = tightened.prototype(family, order, match);
    double troughDb = family.ripplesInPassband() && order > 1 ? tightened.rippleDb() : 0;
    double roomDb = Double.POSITIVE_INFINITY;
    for (PrototypeMask.Edge pass : mask.limits().passes()) {
      // Apart from its troughs, a pass band is lowest at the user's edge.
      double edgeGain = prototype.analogMagnitude(StrictMath.exp(pass.logFrequency()));
      roomDb = Math.min(roomDb, pass.lossDb() - Math.max(troughDb, -Decibels.ofGain(edgeGain)));
    }
    return transformed(prototype.times(Decibels.toGain(-roomDb / 2)));
  }

  /** See {@link PrototypeMask#slack}. */
  double slack(Margin weights, double most) {
    return mask.limits().slack(family, order, weights, most);
  }

  /** See {@link PrototypeMask#tightened}. */
  MaskFit tightened(Margin weights, double amount) {
    PrototypeMask limits = mask.limits().tightened(weights, amount);
    return new MaskFit(new AnalogMask(mask.map(), limits, mask.peak()), family, order, match);
  }

  OrderEstimate estimate() {
    return mask.limits().estimate(family, order);
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    PrototypeMask limits = mask.limits();
    String because = " dB, because the " + family.label() + " family has one ";
    if (family.ripplesInPassband() && differ(limits.passes())) {
      notes.add(
          "both pass bands ripple by " + Decimal.of(limits.rippleDb(), 6) + because + "ripple");
    }
    if (family.ripplesInStopband() && differ(limits.stops())) {
      notes.add(
          "both stop bands fall to "
              + Decimal.of(limits.attenuationDb(), 6)
              + because
              + "stop-band level");
    }
    return notes;
  }

  private Rational transformed(Rational prototype) {
    return mask.map().apply(prototype.times(mask.peak()));
  }

  private static boolean differ(List<PrototypeMask.Edge> edges) {
    return edges.get(0).lossDb() != edges.get(edges.size() - 1).lossDb();
  }
}
