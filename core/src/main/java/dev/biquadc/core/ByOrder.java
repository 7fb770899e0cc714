package dev.biquadc.core;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/**
 * A classical filter of a given order, with the meanings of SciPy's {@code iirfilter}: a band-pass
 * or band-stop has twice as many poles as its order, and {@link Family} says what the cutoff is.
 *
 * <pre>{@code
 * Stage smooth = ByOrder.of(BandType.LOWPASS, Family.BUTTERWORTH, 4).cutoffHz(40).design(500);
 * }</pre>
 */
public final class ByOrder implements Specification {
  private final BandType type;
  private final Family family;
  private final int order;
  private final List<Double> cutoffHz;
  private final List<Double> rippleDb;
  private final List<Double> attenuationDb;

  private ByOrder(
      BandType type,
      Family family,
      int order,
      List<Double> cutoffHz,
      List<Double> rippleDb,
      List<Double> attenuationDb) {
    this.type = type;
    this.family = family;
    this.order = order;
    this.cutoffHz = cutoffHz;
    this.rippleDb = rippleDb;
    this.attenuationDb = attenuationDb;
  }

  /** A filter whose cutoff, and levels where the family has them, are still to be given. */
  public static ByOrder of(BandType type, Family family, int order) {
    return new ByOrder(type, family, order, List.of(), List.of(), List.of());
  }

  /** The cutoff, or the lower and the upper one. */
  public ByOrder cutoffHz(double... edges) {
    List<Double> values = Arrays.stream(edges).boxed().toList();
    return new ByOrder(type, family, order, values, rippleDb, attenuationDb);
  }

  /** The depth of the pass band's ripple: Chebyshev I and elliptic only. */
  public ByOrder rippleDb(double loss) {
    return new ByOrder(type, family, order, cutoffHz, List.of(loss), attenuationDb);
  }

  /** The least loss in the stop band: Chebyshev II and elliptic only. */
  public ByOrder attenuationDb(double loss) {
    return new ByOrder(type, family, order, cutoffHz, rippleDb, List.of(loss));
  }

  @Override
  public Stage design(double sampleRateHz) {
    review(sampleRateHz);
    Prototype prototype =
        new Prototype(family, order, only(rippleDb).orElse(0), only(attenuationDb).orElse(0));
    Rational analog = prototype.withUnitCutoff();
    BandMap map = BandMap.to(type, BandMap.prewarp(cutoffHz, sampleRateHz));
    // Left where it is, the cutoff lands mid-band. If even that is too sharp, no cutoff will do.
    String keyAtFault = Precision.holds(analog.bilinear().cascade()) ? "cutoff" : "order";
    return Precision.require(Stage.of(this, map.apply(analog).bilinear(), null), keyAtFault);
  }

  @Override
  public String describe() {
    return family.label()
        + " "
        + type.label()
        + ", order "
        + order
        + ", cutoff "
        + Decimal.join(cutoffHz, " to ")
        + " Hz"
        + (rippleDb.isEmpty() ? "" : ", " + Decimal.list(rippleDb) + " dB ripple")
        + (attenuationDb.isEmpty() ? "" : ", " + Decimal.list(attenuationDb) + " dB attenuation");
  }

  @Override
  public String toString() {
    return describe();
  }

  OptionalDouble statedAttenuationDb() {
    return only(attenuationDb);
  }

  private static OptionalDouble only(List<Double> level) {
    return level.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(level.get(0));
  }

  private void review(double sampleRateHz) {
    Review review = new Review(sampleRateHz);
    String orders = "give an order from 1 to " + MAX_POLES / type.edges();
    long poles = (long) order * type.edges();
    if (review.positive("order", order, "", orders) && poles > MAX_POLES) {
      review.reject(
          "order",
          "order " + order + " gives " + poles + " poles, and the limit is " + MAX_POLES,
          orders);
    }
    review.edges("cutoff", cutoffHz, type);
    boolean hasRipple =
        family.ripplesInPassband()
            ? review.ripple(rippleDb)
            : reviewUnused(review, "ripple_db", rippleDb, Family.CHEBYSHEV1);
    boolean hasAttenuation =
        family.ripplesInStopband()
            ? review.attenuation(attenuationDb)
            : reviewUnused(review, "attenuation_db", attenuationDb, Family.CHEBYSHEV2);
    if (hasRipple && hasAttenuation) {
      review.rippleBelowAttenuation(rippleDb.get(0), attenuationDb.get(0));
    }
    review.finish();
  }

  /** Rejects a level that the family does not have, and returns false. */
  private boolean reviewUnused(Review review, String key, List<Double> level, Family thatHasIt) {
    return !level.isEmpty()
        && review.reject(
            key,
            key + " " + Decimal.list(level) + " has no effect on a " + family.label() + " by order",
            "remove it, or use the " + thatHasIt.label() + " or elliptic family");
  }
}
