package dev.biquadc.codegen.internal;

import dev.biquadc.core.spi.NumberText;
import dev.biquadc.quantize.Loop;
import dev.biquadc.quantize.QuantizedFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** What the banner says of limits, an integrator and a loop. A plain filter has none of it. */
record ControlClaims(QuantizedFilter filter) {
  private boolean integrates() {
    return filter.datapath().integrator().isPresent();
  }

  boolean isLimited() {
    return filter.design().limits().isPresent();
  }

  /** The claims on the poles and the frequency response. */
  List<String> response() {
    List<String> claims = new ArrayList<>();
    if (integrates()) {
      claims.add(
          "the integrator's pole is exactly 1"
              + (filter.datapath().isFloat()
                  ? ""
                  : " and it never rounds, so one LSB of error always counts and zero error never drifts"));
    }
    claims.add(
        (integrates()
                ? "every other pole is stable, and the magnitude "
                : "the quantized filter is stable, and its magnitude ")
            + filter.describeResponse());
    filter
        .arithmetic()
        .maxDeviationDeg(filter.design())
        .ifPresent(
            degrees ->
                claims.add(
                    "the phase is within "
                        + NumberText.typed(degrees)
                        + (degrees == 1 ? " degree" : " degrees")
                        + " of the design"));
    return claims;
  }

  /** The claims on the limits and the loop. */
  List<String> limitsAndLoop() {
    List<String> claims = new ArrayList<>();
    if (isLimited()) {
      claims.add(
          "the output stays within its limits, "
              + Captions.limits(filter.datapath())
              + (filter.datapath().isFloat() ? ", unless it is NaN" : ""));
    }
    if (integrates()) {
      claims.add(
          "while the output is "
              + (filter.datapath().isFloat() ? "clamped to" : "on")
              + " a limit, the integrator goes no further toward it");
    }
    if (filter.verdict().loop().filter(Loop::stable).isPresent()) {
      claims.add(
          "the linear loop of these coefficients and the plant, with negative feedback, is stable"
              + (filter.datapath().knobs().isEmpty()
                  ? ""
                  : " at every position of the knobs, while they rest"));
    }
    return claims;
  }

  private String atStart() {
    return filter.datapath().knobs().isEmpty() ? "" : " with the knobs where they start";
  }

  /** What goes before the error bound. Anti-windup departs from the linear filter for good. */
  String errorCondition() {
    return integrates() ? "until a limit first acts, " : "";
  }

  List<String> measured() {
    return filter.verdict().loop().stream()
        .map(
            loop ->
                "the loop"
                    + atStart()
                    + " has "
                    + margin("gain", loop.gainMarginDb(), "dB")
                    + " and "
                    + margin("phase", loop.phaseMarginDeg(), "degrees")
                    + (loop.crossoverHz().isPresent()
                        ? ", at " + NumberText.of(loop.crossoverHz().getAsDouble(), 4) + " Hz"
                        : ""))
        .toList();
  }

  private static String margin(String kind, OptionalDouble value, String unit) {
    return value.isPresent()
        ? "a " + kind + " margin of " + NumberText.of(value.getAsDouble(), 3) + " " + unit
        : "no crossing that sets a " + kind + " margin";
  }

  List<String> assumed() {
    return filter.design().plant().isPresent()
        ? List.of(
            "the plant is a model: what is said of the loop holds as far as the real one follows it, and while no limit acts")
        : List.of();
  }
}
