package dev.biquadc.core;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The way from a design's frequencies in Hz, through its analog filter, to a stage. */
record Digitizer(Discretization discretization, double sampleRateHz) {
  /**
   * Whether the digital magnitude is the analog one on a warped axis, so that a mask carries over.
   */
  boolean keepsMagnitude() {
    return discretization.method() == Method.BILINEAR;
  }

  /** Prewarped for {@link Rational#bilinear()}; for the other methods, in rad/sample. */
  double toAnalog(double hz) {
    double halfAngle = Math.PI * (hz / sampleRateHz);
    return keepsMagnitude() ? StrictMath.tan(halfAngle) : 2 * halfAngle;
  }

  Rational apply(Rational analog) {
    if (keepsMagnitude()) {
      return analog.bilinear();
    }
    // Only the factor T needs real seconds; the rest is best done with T = 1.
    return discretization.scale()
        ? discretization.apply(analog, 1)
        : discretization.apply(analog.stretched(sampleRateHz), 1 / sampleRateHz);
  }

  Stage stage(Specification specification, Rational analog, @Nullable MaskDesign byMask) {
    Stage stage = Stage.of(specification, apply(analog), byMask);
    return keepsMagnitude()
        ? stage.from(analog, 2 * sampleRateHz, List.of())
        : stage.from(analog, sampleRateHz, discretization.warnings(analog, 1));
  }

  /**
   * The stage with its distance from an analog filter in rad/sample: as a warning if that is large
   * and the analog filter is what the user asked for, and else as a note.
   */
  Stage compared(Stage stage, Rational analog) {
    if (Precision.isUnstable(stage)) {
      return stage;
    }
    AnalogDistance distance = new AnalogDistance(analog, stage.cascade(), this);
    return stage.mask().isEmpty() && distance.isLarge()
        ? stage.warning(List.of(distance.describe() + "; raise sample_rate, or try another method"))
        : stage.noting(distance.describe());
  }

  /** The digital magnitude on the analog filter's scale, even where the factor T was left out. */
  double gain(Cascade digital, double omega) {
    return digital.response(omega).abs() / (discretization.scale() ? 1 : sampleRateHz);
  }

  /** The method, for a message about {@link #gain}. */
  String name() {
    return discretization.method().label() + (discretization.scale() ? "" : " (times T)");
  }

  /** A frequency in rad/sample, for a message. */
  String hz(double omega) {
    return Decimal.of(omega / (2 * Math.PI) * sampleRateHz, 4) + " Hz";
  }

  /** Rejects a method that cannot make this band type. */
  static void review(Review review, Method method, BandType type) {
    if (method == Method.IMPULSE && type.inverts()) {
      review.reject(
          "method",
          "impulse invariance cannot make a "
              + type.label()
              + ": its pass band goes on past Nyquist, and all of that aliases",
          "use method = \"bilinear\"");
    }
  }

  /** The end of a description: nothing for the default method. */
  static String describe(Method method) {
    return method == Method.BILINEAR ? "" : ", by " + method.label();
  }
}
