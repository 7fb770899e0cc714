package dev.biquadc.core;

import dev.biquadc.core.internal.numerics.Gain;
import dev.biquadc.core.internal.numerics.Roots;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.internal.specification.BandTypes;
import dev.biquadc.core.internal.specification.Labels;
import dev.biquadc.core.internal.specification.SpecificationCheck;
import dev.biquadc.core.internal.transforms.BandMap;
import dev.biquadc.core.internal.transforms.Moebius;
import dev.biquadc.core.spi.NumberText;
import java.util.Arrays;
import java.util.List;

/**
 * Moves a digital low-pass to another edge or band type by putting an all-pass in place of each
 * delay (Constantinides, "Spectral transformations for digital filters", 1970). Ripple, attenuation
 * and stability are kept. A band type has twice the poles.
 *
 * @param fromHz a frequency of the low-pass, usually its cutoff
 * @param toHz where the response at that frequency goes: one edge, or two for a band type
 */
public record Retune(double fromHz, BandType type, List<Double> toHz) {
  public Retune {
    toHz = List.copyOf(toHz);
  }

  public static Retune of(double fromHz, BandType type, double... toHz) {
    return new Retune(fromHz, type, Arrays.stream(toHz).boxed().toList());
  }

  void validate(SpecificationCheck check) {
    check.frequency("retune.from", fromHz);
    check.edges("retune.to", toHz, type);
  }

  /**
   * The all-pass is the inverse bilinear transform, an analog frequency transformation and the
   * bilinear transform in a row. Taken in those steps, zeros at -1 land exactly on 1 and -1.
   */
  Rational apply(Cascade cascade, double sampleRateHz) {
    Zpk lowpass = cascade.zpk();
    Gain gain = Gain.ONE;
    for (Biquad section : cascade.sections()) {
      gain = gain.times(Gain.leadingCoefficient(section));
    }
    int poles = lowpass.poles().size() * BandTypes.edges(type);
    if (poles > Specification.MAX_POLES) {
      throw new SpecificationException(
          "retune",
          "retune gives " + poles + " poles, and the limit is " + Specification.MAX_POLES,
          "start from a low-pass of lower order");
    }
    BandMap map = BandMap.to(type, BandMap.prewarp(toHz, sampleRateHz));
    double from = BandMap.prewarp(List.of(fromHz), sampleRateHz).get(0);
    Moebius toAnalog =
        BandTypes.inverts(type)
            ? new Moebius(1, from * map.width(), 1, -from * map.width())
            : new Moebius(1, map.width() / from, -1, map.width() / from);
    Rational analog =
        toAnalog.apply(new Rational(Roots.of(lowpass.zeros()), Roots.of(lowpass.poles()), gain));
    if (BandTypes.edges(type) == 2) {
      analog = mirrored(analog, map.centreSquared());
    }
    Rational digital = new Moebius(1, -1, 1, 1).apply(analog);
    if (digital.zeros().count() > digital.poles().count()) {
      throw new SpecificationException(
          "retune", "retune sends an unstable pole to infinity", "start from a stable low-pass");
    }
    return digital;
  }

  /** A pole at Nyquist leaves more analog zeros than poles, and then the two swap roles. */
  private static Rational mirrored(Rational analog, double centreSquared) {
    if (analog.zeros().count() <= analog.poles().count()) {
      return analog.mirroredAbout(centreSquared);
    }
    return reciprocal(reciprocal(analog).mirroredAbout(centreSquared));
  }

  private static Rational reciprocal(Rational function) {
    return new Rational(
        /* zeros= */ function.poles(),
        /* poles= */ function.zeros(),
        Gain.ONE.over(function.gain()));
  }

  String describe() {
    return "retuned from "
        + NumberText.typed(fromHz)
        + " Hz to a "
        + Labels.of(type)
        + " at "
        + NumberText.join(toHz, " to ")
        + " Hz";
  }
}
