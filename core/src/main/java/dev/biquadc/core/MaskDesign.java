package dev.biquadc.core;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A digital design by mask: what its {@link Stage} needs in order to be designed again. */
record MaskDesign(ByMask specification, Mask mask, Digitizer digitizer, Tightening.Result passed) {
  MaskFit fit() {
    return passed.asked();
  }

  Stage stage() {
    return digitizer.stage(specification, passed.filter(), this);
  }

  /** See {@link Stage#withMargin}. */
  Stage stage(Margin margin) {
    Rational analog =
        digitizer.keepsMagnitude()
            ? fit().filter(margin)
            : new Tightening(mask, digitizer).withMargin(passed, margin);
    return digitizer.stage(specification, analog, this);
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
