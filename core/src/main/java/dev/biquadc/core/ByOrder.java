package dev.biquadc.core;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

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
  private final Optional<BesselNorm> norm;
  private final Discretization discretization;

  private ByOrder(
      BandType type,
      Family family,
      int order,
      List<Double> cutoffHz,
      List<Double> rippleDb,
      List<Double> attenuationDb,
      Optional<BesselNorm> norm,
      Discretization discretization) {
    this.type = type;
    this.family = family;
    this.order = order;
    this.cutoffHz = cutoffHz;
    this.rippleDb = rippleDb;
    this.attenuationDb = attenuationDb;
    this.norm = norm;
    this.discretization = discretization;
  }

  /** A filter whose cutoff, and levels where the family has them, are still to be given. */
  public static ByOrder of(BandType type, Family family, int order) {
    return new ByOrder(
        type,
        family,
        order,
        List.of(),
        List.of(),
        List.of(),
        Optional.empty(),
        Discretization.of(Method.BILINEAR));
  }

  /** The cutoff, or the lower and the upper one. */
  public ByOrder cutoffHz(double... edges) {
    List<Double> values = Arrays.stream(edges).boxed().toList();
    return new ByOrder(type, family, order, values, rippleDb, attenuationDb, norm, discretization);
  }

  /** The depth of the pass band's ripple: Chebyshev I and elliptic only. */
  public ByOrder rippleDb(double loss) {
    return new ByOrder(
        type, family, order, cutoffHz, List.of(loss), attenuationDb, norm, discretization);
  }

  /** The least loss in the stop band: Chebyshev II and elliptic only. */
  public ByOrder attenuationDb(double loss) {
    return new ByOrder(
        type, family, order, cutoffHz, rippleDb, List.of(loss), norm, discretization);
  }

  /** What the cutoff means: Bessel only. The default is {@link BesselNorm#PHASE}. */
  public ByOrder norm(BesselNorm meaning) {
    return new ByOrder(
        type,
        family,
        order,
        cutoffHz,
        rippleDb,
        attenuationDb,
        Optional.of(meaning),
        discretization);
  }

  /** How the analog filter is discretized. Only the default, bilinear, prewarps the cutoff. */
  public ByOrder method(Method method) {
    return with(new Discretization(method, discretization.scale(), discretization.delaySamples()));
  }

  /** False for h[n] = h(nT), without the factor T: impulse invariance only. */
  public ByOrder scale(boolean scale) {
    return with(new Discretization(discretization.method(), scale, discretization.delaySamples()));
  }

  /** How late the input acts, from 0 to 1 sample: zero-order hold only. */
  public ByOrder delaySamples(double delay) {
    return with(new Discretization(discretization.method(), discretization.scale(), delay));
  }

  @Override
  public Stage design(double sampleRateHz) {
    Review review = new Review(sampleRateHz);
    Digitizer.review(review, discretization.method(), type);
    discretization.review(review);
    review(review);
    Digitizer digitizer = new Digitizer(discretization, sampleRateHz);
    Rational prototype = withUnitCutoff();
    BandMap map = map(digitizer::toAnalog);
    Rational analog = map.apply(prototype);
    Stage stage = digitizer.stage(this, analog, null);
    if (discretization.method() == Method.FORWARD
        && stage.zpk().poles().stream().anyMatch(pole -> pole.abs() > 1)) {
      // The method is at fault, not the precision, and the stage warns of it.
      return stage;
    }
    // Left where it is, the cutoff lands mid-band. If even that is too sharp, no cutoff will do.
    String keyAtFault = Precision.holds(prototype.bilinear().cascade()) ? "cutoff" : "order";
    Precision.require(stage, keyAtFault);
    if (digitizer.keepsMagnitude()) {
      return stage;
    }
    StatedLevels levels = new StatedLevels(levels(), map, stage.cascade(), digitizer);
    return digitizer.compared(stage.warning(levels.warnings()), analog);
  }

  @Override
  public AnalogDesign designAnalog() {
    review(Review.analog(" Hz"));
    Rational prototype = Precision.requireAnalog(withUnitCutoff(), "order");
    Rational filter =
        Precision.requireAnalog(map(hz -> 2 * Math.PI * hz).apply(prototype), "cutoff");
    return new AnalogDesign(this, new AnalogFilter(filter), Optional.empty(), List.of());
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
        + (attenuationDb.isEmpty() ? "" : ", " + Decimal.list(attenuationDb) + " dB attenuation")
        + norm.map(n -> ", " + spell(n) + " norm").orElse("")
        + Digitizer.describe(discretization.method())
        + discretization.describeOptions();
  }

  @Override
  public String toString() {
    return describe();
  }

  OptionalDouble statedAttenuationDb() {
    return only(attenuationDb);
  }

  /** The low-pass with its cutoff at 1 rad/s, whatever cutoff was given. */
  AnalogFilter prototype() {
    Review review = Review.analog(" rad/s");
    review.order(order, type);
    reviewFamily(review);
    return new AnalogFilter(Precision.requireAnalog(withUnitCutoff(), "order"));
  }

  private ByOrder with(Discretization other) {
    return new ByOrder(type, family, order, cutoffHz, rippleDb, attenuationDb, norm, other);
  }

  private Rational withUnitCutoff() {
    return family == Family.BESSEL
        ? Bessel.withUnitCutoff(order, norm.orElse(BesselNorm.PHASE))
        : levels().withUnitCutoff();
  }

  private Prototype levels() {
    return new Prototype(family, order, only(rippleDb).orElse(0), only(attenuationDb).orElse(0));
  }

  private BandMap map(UnaryOperator<Double> fromHz) {
    return BandMap.to(type, cutoffHz.stream().map(fromHz).toList());
  }

  private static String spell(BesselNorm norm) {
    return norm.name().toLowerCase(Locale.ROOT);
  }

  private static OptionalDouble only(List<Double> level) {
    return level.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(level.get(0));
  }

  private void review(Review review) {
    review.order(order, type);
    review.edges("cutoff", cutoffHz, type);
    reviewFamily(review);
  }

  /** Checks what depends on the family, and finishes the review. */
  private void reviewFamily(Review review) {
    if (norm.isPresent() && family != Family.BESSEL) {
      review.reject(
          "norm",
          "norm \"" + spell(norm.get()) + "\" has no effect on the " + family.label() + " family",
          "remove it, or use the Bessel family");
    }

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
