package dev.biquadc.core;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One designed specification. Immutable. */
public final class Stage {
  private final Specification specification;
  private final Zpk zpk;
  private final Cascade cascade;
  private final @Nullable MaskFit fit;

  Stage(Specification specification, Zpk zpk, Cascade cascade, @Nullable MaskFit fit) {
    this.specification = specification;
    this.zpk = zpk;
    this.cascade = cascade;
    this.fit = fit;
  }

  static Stage of(Specification specification, Rational filter, @Nullable MaskFit fit) {
    return new Stage(specification, filter.zpk(), filter.cascade(), fit);
  }

  public Specification specification() {
    return specification;
  }

  /** The sections, with the gain spread so that the response up to each one peaks near 1. */
  public Cascade cascade() {
    return cascade;
  }

  /** The roots as designed, before they were multiplied into sections. */
  public Zpk zpk() {
    return zpk;
  }

  /** The mask that was asked for, whatever margin the design keeps to it. */
  public Optional<Mask> mask() {
    return fit == null ? Optional.empty() : Optional.of(fit.mask());
  }

  /** The stop-band attenuation that a design by order states. */
  public OptionalDouble attenuationDb() {
    return specification instanceof ByOrder byOrder
        ? byOrder.statedAttenuationDb()
        : OptionalDouble.empty();
  }

  /** What the designer decided that the specification did not ask for. */
  public List<String> notes() {
    return fit == null ? List.of() : fit.notes();
  }

  /** Reasons to distrust the result. */
  public List<String> warnings() {
    return Precision.warnings(this);
  }

  /**
   * The same family and order, designed for a mask that is as much tighter as the order allows,
   * with the pass band centred (in dB) in the mask's. However large the slack, the ripple shrinks
   * at most eightfold and the attenuation grows by at most 12 dB. Margins do not add up: each call
   * starts from {@link #mask()}. A stage without a mask returns itself.
   */
  public Stage withMargin(Margin margin) {
    if (fit == null) {
      return this;
    }
    Stage tightened = of(specification, fit.filter(margin), fit);
    return Precision.holds(tightened.cascade) ? tightened : this;
  }

  @Override
  public String toString() {
    return specification.describe();
  }
}
