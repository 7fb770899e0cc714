package dev.biquadc.core;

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
    Tightening.Result passed,
    Map<Margin, Stage> measured) {
  MaskDesign(ByMask specification, Mask mask, Digitizer digitizer, Tightening.Result passed) {
    this(specification, mask, digitizer, passed, new ConcurrentHashMap<>());
  }

  MaskFit fit() {
    return passed.asked();
  }

  Stage stage() {
    Rational analog = passed.filter();
    Stage stage = digitizer.stage(specification, analog, this);
    return digitizer.keepsMagnitude() ? stage : digitizer.compared(stage, analog);
  }

  /** See {@link Stage#withMargin}. */
  Stage stage(Margin margin) {
    if (digitizer.keepsMagnitude()) {
      return digitizer.stage(specification, fit().filter(margin), this);
    }
    // With weights of 0 and 1 alone, a search over margins pays for at most 16 redesigns.
    Margin weights = margin.normalized();
    return measured.computeIfAbsent(
        new Margin(
            Math.round(weights.ripple()),
            Math.round(weights.attenuation()),
            Math.round(weights.passEdge()),
            Math.round(weights.stopEdge())),
        coarse ->
            digitizer.stage(
                specification, new Tightening(mask, digitizer).withMargin(passed, coarse), this));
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
