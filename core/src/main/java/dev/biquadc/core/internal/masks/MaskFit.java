package dev.biquadc.core.internal.masks;

import dev.biquadc.core.Family;
import dev.biquadc.core.Margin;
import dev.biquadc.core.Match;
import dev.biquadc.core.OrderEstimate;
import dev.biquadc.core.Stage;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.internal.specification.Families;
import dev.biquadc.core.internal.specification.Labels;
import dev.biquadc.core.spi.Decibels;
import dev.biquadc.core.spi.NumberText;
import java.util.ArrayList;
import java.util.List;

/** A mask with the family and order chosen for it: all that an analog redesign needs. */
public record MaskFit(AnalogMask mask, Family family, int order, Match match) {
  /** The filter that peaks at the mask's highest gain and meets the chosen edge exactly. */
  public Rational filter() {
    return transformed(mask.limits().prototype(family, order, match));
  }

  /** See {@link Stage#withMargin}. */
  public Rational filter(Margin margin) {
    Margin weights = normalized(margin);
    PrototypeMask tightened = mask.limits().tightened(weights, slack(weights, 1));
    Rational prototype = tightened.prototype(family, order, match);
    double troughDb = Families.ripplesInPassband(family) && order > 1 ? tightened.rippleDb() : 0;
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

  public OrderEstimate estimate() {
    return mask.limits().estimate(family, order);
  }

  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    PrototypeMask limits = mask.limits();
    String because = " dB, because the " + Labels.of(family) + " family has one ";
    if (Families.ripplesInPassband(family) && differ(limits.passes())) {
      notes.add(
          "both pass bands ripple by "
              + NumberText.typed(limits.rippleDb(), 6)
              + because
              + "ripple");
    }
    if (Families.ripplesInStopband(family) && differ(limits.stops())) {
      notes.add(
          "both stop bands fall to "
              + NumberText.typed(limits.attenuationDb(), 6)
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

  /** The same ratios with the largest weight at 1, unless all are 0. */
  public static Margin normalized(Margin margin) {
    double largest =
        Math.max(
            Math.max(margin.ripple(), margin.attenuation()),
            Math.max(margin.passEdge(), margin.stopEdge()));
    return largest == 0
        ? margin
        : new Margin(
            margin.ripple() / largest,
            margin.attenuation() / largest,
            margin.passEdge() / largest,
            margin.stopEdge() / largest);
  }
}
