package dev.biquadc.core.internal.specification;

import dev.biquadc.core.internal.numerics.Gain;
import dev.biquadc.core.internal.numerics.Polynomial;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.spi.NumberText;
import java.util.Optional;

/**
 * The function kp + ki / s + kd s / (1 + s / (2 pi cutoff)). A term whose gain is 0 adds no pole.
 *
 * @param cutoffHz NaN if none was given
 */
public record PidGains(double kp, double ki, double kd, double cutoffHz) implements AnalogFunction {
  private static final double MAX_GAIN = 1e30;

  @Override
  public Optional<Rational> read(SpecificationCheck check) {
    if (!isSound(check)) {
      return Optional.empty();
    }
    // Sums and products are exact, so the zeros are those of the gains as given.
    Polynomial top = Polynomial.of(kp);
    Polynomial bottom = Polynomial.ONE;
    if (ki != 0) {
      top = Polynomial.of(kp, ki);
      bottom = bottom.raised(1);
    }
    if (kd != 0) {
      double corner = 2 * Math.PI * cutoffHz;
      Polynomial lag = Polynomial.of(1, corner);
      top = top.times(lag).plus(Polynomial.of(kd, 0).times(Polynomial.of(corner)).times(bottom));
      bottom = bottom.times(lag);
    }
    return Optional.of(
        new Rational(top.roots(), bottom.roots(), Gain.of(top.at(top.degree()).doubleValue())));
  }

  @Override
  public String gainKey() {
    if (kp != 0) {
      return "kp";
    }
    return ki != 0 ? "ki" : "kd";
  }

  /** Such as "PI controller, kp 0.5, ki 2000". */
  public String describe() {
    return (kp == 0 ? "" : "P")
        + (ki == 0 ? "" : "I")
        + (kd == 0 ? "" : "D")
        + " controller"
        + (kp == 0 ? "" : ", kp " + NumberText.typed(kp))
        + (ki == 0 ? "" : ", ki " + NumberText.typed(ki))
        + (kd == 0
            ? ""
            : ", kd " + NumberText.typed(kd) + " up to " + NumberText.typed(cutoffHz) + " Hz");
  }

  private boolean isSound(SpecificationCheck check) {
    boolean sound = gain("kp", kp, check);
    sound &= gain("ki", ki, check);
    sound &= gain("kd", kd, check);
    if (kp == 0 && ki == 0 && kd == 0) {
      sound =
          check.reject(
              "type",
              "kp, ki and kd are all 0, which gives no controller",
              "give at least one of them");
    }
    if (!Double.isNaN(cutoffHz)) {
      sound &= check.corner("derivative_cutoff", cutoffHz);
    } else if (kd != 0) {
      sound =
          check.reject(
              "kd",
              "kd needs derivative_cutoff, since a pure derivative has no limit to its gain",
              "add derivative_cutoff: the frequency at which that term levels off, such as a fifth of sample_rate");
    }
    return sound;
  }

  private static boolean gain(String key, double value, SpecificationCheck check) {
    return value == 0
        || (Math.abs(value) >= 1 / MAX_GAIN && Math.abs(value) <= MAX_GAIN)
        || check.reject(
            key,
            key + " " + NumberText.typed(value) + " is out of range",
            "give 0, or a gain from 1e-30 to 1e30 in size");
  }
}
