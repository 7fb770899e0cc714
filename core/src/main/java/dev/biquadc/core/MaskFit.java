package dev.biquadc.core;

import java.util.List;

/** A mask with the family, order and transformation chosen for it: all that a redesign needs. */
record MaskFit(Mask mask, Family family, int order, BandMap map, PrototypeMask limits) {

  /** The filter that peaks at 0 dB and meets the pass edge exactly. */
  Rational filter() {
    return map.apply(limits.prototype(family, order)).bilinear();
  }

  /** See {@link Stage#withMargin}. */
  Rational filter(Margin margin) {
    PrototypeMask tightened = limits.tightest(family, order, margin);
    Rational prototype = tightened.prototype(family, order);
    // A pass band that only falls is lowest at the user's edge, short of the tightened one.
    double droopDb =
        family.ripplesInPassband() && order > 1
            ? tightened.rippleDb()
            : -Decibels.ofGain(prototype.analogMagnitude(1));
    double centring = Decibels.toGain(-(limits.rippleDb() - droopDb) / 2);
    return map.apply(prototype.times(centring)).bilinear();
  }

  List<String> notes() {
    double deepestDb = limits.deepestDb();
    if (family.ripplesInStopband()
        && limits.stops().stream().anyMatch(stop -> stop.attenuationDb() < deepestDb)) {
      return List.of(
          "both stop bands are designed to "
              + Decimal.of(deepestDb)
              + " dB, because the "
              + family.label()
              + " family has one stop-band level");
    }
    return List.of();
  }
}
