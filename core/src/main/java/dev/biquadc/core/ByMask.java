package dev.biquadc.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The filter of least order whose pass band lies in [-ripple, 0] dB and whose stop band lies below
 * -attenuation dB. The pass edge is met exactly; of a band-stop's two, the tighter one.
 *
 * <pre>{@code
 * Stage voice =
 *     ByMask.of(BandType.LOWPASS, Family.ELLIPTIC)
 *         .passbandHz(3400).rippleDb(0.5)
 *         .stopbandHz(4000).attenuationDb(60)
 *         .design(16000);
 * }</pre>
 */
public final class ByMask implements Specification {
  /** A mask that an order meets exactly must not gain a pole from the rounding of its formula. */
  private static final double ORDER_TOLERANCE = 1e-10;

  private final BandType type;
  private final Family family;
  private final List<Double> passbandHz;
  private final List<Double> stopbandHz;
  private final List<Double> rippleDb;
  private final List<Double> attenuationDb;

  private ByMask(
      BandType type,
      Family family,
      List<Double> passbandHz,
      List<Double> stopbandHz,
      List<Double> rippleDb,
      List<Double> attenuationDb) {
    this.type = type;
    this.family = family;
    this.passbandHz = passbandHz;
    this.stopbandHz = stopbandHz;
    this.rippleDb = rippleDb;
    this.attenuationDb = attenuationDb;
  }

  /** A mask whose edges and levels are still to be given. */
  public static ByMask of(BandType type, Family family) {
    return new ByMask(type, family, List.of(), List.of(), List.of(), List.of());
  }

  /** The pass edge, or the lower and the upper one. */
  public ByMask passbandHz(double... edges) {
    List<Double> values = Arrays.stream(edges).boxed().toList();
    return new ByMask(type, family, values, stopbandHz, rippleDb, attenuationDb);
  }

  /** The stop edge, or the lower and the upper one. */
  public ByMask stopbandHz(double... edges) {
    List<Double> values = Arrays.stream(edges).boxed().toList();
    return new ByMask(type, family, passbandHz, values, rippleDb, attenuationDb);
  }

  /** The most loss in the pass band, as a positive number. */
  public ByMask rippleDb(double loss) {
    return new ByMask(type, family, passbandHz, stopbandHz, List.of(loss), attenuationDb);
  }

  /** The least loss in the stop band. A band-pass may have two: the lower band's, the upper's. */
  public ByMask attenuationDb(double... losses) {
    List<Double> values = Arrays.stream(losses).boxed().toList();
    return new ByMask(type, family, passbandHz, stopbandHz, rippleDb, values);
  }

  @Override
  public Stage design(double sampleRateHz) {
    review(sampleRateHz);
    List<Double> stopEdges = BandMap.prewarp(stopbandHz, sampleRateHz);
    BandMap map = BandMap.forMask(type, BandMap.prewarp(passbandHz, sampleRateHz), stopEdges);
    List<PrototypeMask.Stop> stops = new ArrayList<>();
    for (int side = 0; side < stopEdges.size(); side++) {
      double logEdge = StrictMath.log(map.toPrototype(stopEdges.get(side)));
      stops.add(new PrototypeMask.Stop(logEdge, attenuationDbOn(side)));
    }
    PrototypeMask limits = new PrototypeMask(0, rippleDb.get(0), stops);
    MaskFit fit = new MaskFit(mask(sampleRateHz), family, leastOrder(limits), map, limits);
    return Precision.require(Stage.of(this, fit.filter(), fit), "passband");
  }

  @Override
  public String describe() {
    String pass = where(passbandHz, type.passesDc());
    String stop = where(stopbandHz, !type.passesDc());
    return String.join(
        ", ",
        family.label() + " " + type.label(),
        Decimal.join(rippleDb, "") + " dB " + pass,
        Decimal.join(attenuationDb, " and ") + " dB " + stop);
  }

  @Override
  public String toString() {
    return describe();
  }

  private String where(List<Double> edgesHz, boolean includesDc) {
    if (type.edges() == 1) {
      return (includesDc ? "to " : "from ") + Decimal.join(edgesHz, ", ") + " Hz";
    }
    return includesDc
        ? "to " + Decimal.join(edgesHz, " Hz and from ") + " Hz"
        : "from " + Decimal.join(edgesHz, " to ") + " Hz";
  }

  private double attenuationDbOn(int side) {
    return attenuationDb.get(Math.min(side, attenuationDb.size() - 1));
  }

  private void review(double sampleRateHz) {
    Review review = new Review(sampleRateHz);
    boolean passbandIsSound = review.edges("passband", passbandHz, type);
    boolean stopbandIsSound = review.edges("stopband", stopbandHz, type);
    if (passbandIsSound && stopbandIsSound) {
      reviewTransitions(review);
    }
    boolean rippleIsSound = review.ripple(rippleDb);
    boolean attenuationIsSound = review.attenuation(attenuationDb);
    if (attenuationDb.size() > (type == BandType.BANDPASS ? 2 : 1)) {
      review.reject(
          "attenuation_db",
          "attenuation_db " + Decimal.list(attenuationDb) + " has more values than stop bands",
          "a " + type.label() + " takes " + (type == BandType.BANDPASS ? "one or two" : "one"));
    } else if (rippleIsSound && attenuationIsSound) {
      attenuationDb.forEach(db -> review.rippleBelowAttenuation(rippleDb.get(0), db));
    }
    review.finish();
  }

  private void reviewTransitions(Review review) {
    boolean sound = true;
    for (int side = 0; side < type.edges(); side++) {
      double outward = stopbandHz.get(side) - passbandHz.get(side);
      sound &= type.passesDc() == (side == 0) ? outward > 0 : outward < 0;
    }
    if (sound) {
      return;
    }
    String relation =
        switch (type) {
          case LOWPASS -> "lie above";
          case HIGHPASS -> "lie below";
          case BANDPASS -> "enclose";
          case BANDSTOP -> "lie inside";
        };
    review.reject(
        "stopband",
        "stopband "
            + Decimal.list(stopbandHz)
            + " Hz does not "
            + relation
            + " passband "
            + Decimal.list(passbandHz)
            + " Hz",
        "the stop edges of a "
            + type.label()
            + " must "
            + relation
            + " its pass edges, with a gap; move them, or change the type");
  }

  private int leastOrder(PrototypeMask limits) {
    double order = Math.max(1, Math.ceil(limits.order(family) - ORDER_TOLERANCE));
    double poles = order * type.edges();
    if (poles <= MAX_POLES) {
      return (int) order;
    }
    double ellipticPoles = Math.ceil(limits.order(Family.ELLIPTIC)) * type.edges();
    throw new SpecificationException(
        "stopband",
        "stopband "
            + Decimal.list(stopbandHz)
            + " Hz needs "
            + (poles < 1e9 ? Decimal.of(poles) : "over a billion")
            + " poles in the "
            + family.label()
            + " family, and the limit is "
            + MAX_POLES,
        "widen the transition band or ask for less attenuation"
            + (ellipticPoles <= MAX_POLES
                ? ", or use the elliptic family, which needs " + Decimal.of(ellipticPoles)
                : ""));
  }

  private Mask mask(double sampleRateHz) {
    List<Double> edgesHz =
        Stream.of(List.of(0.0, sampleRateHz / 2), passbandHz, stopbandHz)
            .flatMap(List::stream)
            .sorted()
            .toList();
    List<Mask.Band> bands = new ArrayList<>();
    for (int i = 0; i <= type.edges(); i++) {
      double lowHz = edgesHz.get(2 * i);
      double highHz = edgesHz.get(2 * i + 1);
      bands.add(
          type.passesDc() == (i % 2 == 0)
              ? new Mask.Band(lowHz, highHz, Decibels.toGain(-rippleDb.get(0)), 1)
              : new Mask.Band(lowHz, highHz, 0, Decibels.toGain(-attenuationDbOn(i / 2))));
    }
    return new Mask(bands);
  }
}
