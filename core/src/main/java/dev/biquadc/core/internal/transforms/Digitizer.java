package dev.biquadc.core.internal.transforms;

import dev.biquadc.core.BandType;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Method;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.internal.specification.BandTypes;
import dev.biquadc.core.internal.specification.Labels;
import dev.biquadc.core.internal.specification.SpecificationCheck;
import dev.biquadc.core.spi.NumberText;

/** The way from a design's frequencies in Hz, through its analog filter, to a digital one. */
public record Digitizer(Discretization discretization, double sampleRateHz) {
  /**
   * Whether the digital magnitude is the analog one on a warped axis, so that a mask carries over.
   */
  public boolean keepsMagnitude() {
    return discretization.method() == Method.BILINEAR;
  }

  /** Prewarped for {@link Rational#bilinear()}; for the other methods, in rad/sample. */
  public double toAnalog(double hz) {
    double halfAngle = Math.PI * (hz / sampleRateHz);
    return keepsMagnitude() ? StrictMath.tan(halfAngle) : 2 * halfAngle;
  }

  public Rational apply(Rational analog) {
    if (keepsMagnitude()) {
      return analog.bilinear();
    }
    // Only the factor T needs real seconds; the rest is best done with T = 1.
    return discretization.scale()
        ? discretization.apply(analog, 1)
        : discretization.apply(analog.stretched(sampleRateHz), 1 / sampleRateHz);
  }

  /** The digital magnitude on the analog filter's scale, even where the factor T was left out. */
  public double gain(Cascade digital, double omega) {
    return digital.response(omega).abs() / (discretization.scale() ? 1 : sampleRateHz);
  }

  /** The method, for a message about {@link #gain}. */
  public String name() {
    return Labels.of(discretization.method()) + (discretization.scale() ? "" : " (times T)");
  }

  /** A frequency in rad/sample, for a message. */
  public String hz(double omega) {
    return NumberText.typed(omega / (2 * Math.PI) * sampleRateHz, 4) + " Hz";
  }

  /** Rejects a method that cannot make this band type. */
  public static void validate(SpecificationCheck check, Method method, BandType type) {
    if (method == Method.IMPULSE && BandTypes.inverts(type)) {
      check.reject(
          "method",
          "impulse invariance cannot make a "
              + Labels.of(type)
              + ": its pass band goes on past Nyquist, and all of that aliases",
          "use method = \"bilinear\"");
    }
  }

  /** The end of a description: nothing for the default method. */
  public static String describe(Method method) {
    return method == Method.BILINEAR ? "" : ", by " + Labels.of(method);
  }
}
