package dev.biquadc.core;

import dev.biquadc.core.internal.masks.MaskFit;
import dev.biquadc.core.internal.masks.MeasuredMaskSearch;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.internal.transforms.Digitizer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * A digital design by mask: what its {@link Stage} needs in order to be designed again.
 *
 * @param measured the redesigns so far that had to be measured, which is slow
 */
record MaskDesign(
    ByMask specification,
    Mask mask,
    Digitizer digitizer,
    MeasuredMaskSearch.PassingDesign passed,
    Map<Margin, Stage> measured) {
  MaskDesign(
      ByMask specification,
      Mask mask,
      Digitizer digitizer,
      MeasuredMaskSearch.PassingDesign passed) {
    this(specification, mask, digitizer, passed, new ConcurrentHashMap<>());
  }

  MaskFit fit() {
    return passed.asked();
  }

  Stage stage() {
    Rational analog = passed.filter();
    Stage stage = Stage.digitized(digitizer, specification, analog, this);
    return digitizer.keepsMagnitude() ? stage : stage.comparedWith(analog, digitizer);
  }

  /** See {@link Stage#withMargin}. */
  Stage stage(Margin margin) {
    if (digitizer.keepsMagnitude()) {
      return Stage.digitized(digitizer, specification, fit().filter(margin), this);
    }
    // With weights of 0 and 1 alone, a search over margins pays for at most 16 redesigns.
    Margin weights = MaskFit.normalized(margin);
    return measured.computeIfAbsent(
        new Margin(
            Math.round(weights.ripple()),
            Math.round(weights.attenuation()),
            Math.round(weights.passEdge()),
            Math.round(weights.stopEdge())),
        coarse ->
            Stage.digitized(
                digitizer,
                specification,
                new MeasuredMaskSearch(mask, digitizer).withMargin(passed, coarse),
                this));
  }

  /** See {@link Stage#withExtraOrder}. */
  Optional<Stage> withExtraOrder(int extra) {
    int order = fit().order() + Math.min(extra, Specification.MAX_POLES);
    try {
      ByMask pinned = specification.family(fit().family()).order(order);
      return Optional.of(pinned.design(digitizer.sampleRateHz()));
    } catch (SpecificationException e) {
      return Optional.empty();
    }
  }

  List<String> notes() {
    return Stream.concat(specification.notes(fit()).stream(), passed.notes().stream()).toList();
  }
}
