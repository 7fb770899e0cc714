package dev.biquadc.core.internal.specification;

import dev.biquadc.core.Specification;
import dev.biquadc.core.internal.numerics.Roots;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.spi.NumberText;
import java.util.List;
import java.util.Optional;

/** The function (wi / s) times each (1 + s / wz) over each (1 + s / wp). */
public record CompensatorCorners(double integratorHz, List<Double> zerosHz, List<Double> polesHz)
    implements AnalogFunction {

  @Override
  public Optional<Rational> read(SpecificationCheck check) {
    boolean sound = check.corner("integrator", Math.abs(integratorHz));
    sound &= corners("zeros", zerosHz, check);
    sound &= corners("poles", polesHz, check);
    if (sound && zerosHz.size() > polesHz.size() + 1) {
      sound =
          check.reject(
              "zeros",
              zerosHz.size()
                  + " zeros against the integrator and "
                  + NumberText.count(polesHz.size(), "pole")
                  + " leave the gain with no limit",
              "add a pole for each zero after the first, such as one at half of sample_rate");
    }
    if (!sound) {
      return Optional.empty();
    }
    Rational shape =
        Rational.withDcGain(roots(zerosHz), roots(polesHz), 2 * Math.PI * integratorHz);
    return Optional.of(
        new Rational(shape.zeros(), shape.poles().plus(Roots.repeated(0, 1)), shape.gain()));
  }

  @Override
  public String gainKey() {
    return "integrator";
  }

  /** Such as "compensator, integrator 400 Hz, zeros 3000 Hz, poles 60000 Hz". */
  public String describe() {
    return "compensator, integrator "
        + NumberText.typed(integratorHz)
        + " Hz"
        + (zerosHz.isEmpty() ? "" : ", zeros " + NumberText.list(zerosHz) + " Hz")
        + (polesHz.isEmpty() ? "" : ", poles " + NumberText.list(polesHz) + " Hz");
  }

  private static boolean corners(String key, List<Double> cornersHz, SpecificationCheck check) {
    if (cornersHz.size() >= Specification.MAX_POLES) {
      return check.reject(
          key,
          key
              + " has "
              + cornersHz.size()
              + " frequencies, and the limit is "
              + (Specification.MAX_POLES - 1),
          "use a compensator of lower order");
    }
    boolean sound = true;
    for (double hz : cornersHz) {
      sound &= check.corner(key, hz);
    }
    return sound;
  }

  private static Roots roots(List<Double> cornersHz) {
    return new Roots(List.of(), cornersHz.stream().map(hz -> -2 * Math.PI * hz).toList());
  }
}
