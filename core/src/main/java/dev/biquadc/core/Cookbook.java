package dev.biquadc.core;

import dev.biquadc.core.internal.numerics.Gain;
import dev.biquadc.core.internal.numerics.Roots;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.internal.sensitivity.CoefficientSensitivity;
import dev.biquadc.core.internal.specification.SpecificationCheck;
import dev.biquadc.core.spi.Decibels;
import dev.biquadc.core.spi.NumberText;
import java.util.List;

/**
 * A single section as Robert Bristow-Johnson's Audio EQ Cookbook defines it: a second-order analog
 * section under the bilinear transform, prewarped at its frequency.
 */
public final class Cookbook implements Specification {
  /** Beyond this, one side of a shelf is below the rounding error of the other. */
  private static final double MAX_GAIN_DB = 200;

  private static final String WIDTH =
      "; the band is about frequency / q wide well below Nyquist, and narrower near it";

  private enum Shape {
    LOWPASS("low-pass"),
    HIGHPASS("high-pass"),
    BANDPASS("band-pass"),
    NOTCH("notch"),
    ALLPASS("all-pass"),
    PEAK("peak"),
    LOWSHELF("low shelf"),
    HIGHSHELF("high shelf");

    private final String label;

    Shape(String label) {
      this.label = label;
    }

    boolean hasGain() {
      return this == PEAK || this == LOWSHELF || this == HIGHSHELF;
    }
  }

  private final Shape shape;
  private final double frequencyHz;
  private final double q;
  private final double gainDb;

  private Cookbook(Shape shape, double frequencyHz, double q, double gainDb) {
    this.shape = shape;
    this.frequencyHz = frequencyHz;
    this.q = q;
    this.gainDb = gainDb;
  }

  /** Gain 1 at 0 Hz, and q at the frequency. A q of 0.7071 gives a Butterworth. */
  public static Cookbook lowpass(double frequencyHz, double q) {
    return new Cookbook(Shape.LOWPASS, frequencyHz, q, 0);
  }

  /** Gain 1 at Nyquist, and q at the frequency. */
  public static Cookbook highpass(double frequencyHz, double q) {
    return new Cookbook(Shape.HIGHPASS, frequencyHz, q, 0);
  }

  /** Gain 1 at the frequency: of the cookbook's two band-passes, the one that peaks at 0 dB. */
  public static Cookbook bandpass(double frequencyHz, double q) {
    return new Cookbook(Shape.BANDPASS, frequencyHz, q, 0);
  }

  /** Gain 0 at the frequency and 1 far from it. Well below Nyquist it is frequency / q wide. */
  public static Cookbook notch(double frequencyHz, double q) {
    return new Cookbook(Shape.NOTCH, frequencyHz, q, 0);
  }

  /** Gain 1 everywhere. The phase passes -180 degrees at the frequency, faster for a higher q. */
  public static Cookbook allpass(double frequencyHz, double q) {
    return new Cookbook(Shape.ALLPASS, frequencyHz, q, 0);
  }

  /** The gain at the frequency, and 0 dB far from it. A cut undoes the boost with the same q. */
  public static Cookbook peak(double frequencyHz, double q, double gainDb) {
    return new Cookbook(Shape.PEAK, frequencyHz, q, gainDb);
  }

  /** The gain at 0 Hz, half as many dB at the frequency. A q above 0.7071 overshoots. */
  public static Cookbook lowShelf(double frequencyHz, double q, double gainDb) {
    return new Cookbook(Shape.LOWSHELF, frequencyHz, q, gainDb);
  }

  /** The gain at Nyquist, half as many dB at the frequency. A q above 0.7071 overshoots. */
  public static Cookbook highShelf(double frequencyHz, double q, double gainDb) {
    return new Cookbook(Shape.HIGHSHELF, frequencyHz, q, gainDb);
  }

  @Override
  public Stage design(double sampleRateHz) {
    SpecificationCheck check = new SpecificationCheck(sampleRateHz);
    check.frequency("frequency", frequencyHz);
    check.positive(
        "q",
        q,
        "",
        switch (shape) {
          case NOTCH -> "give the cookbook's Q, such as 30" + WIDTH;
          case BANDPASS, PEAK -> "give the cookbook's Q, such as 2" + WIDTH;
          default -> "give 0.7071 for a corner with no peak, or more for a sharper turn";
        });
    if (!(Math.abs(gainDb) <= MAX_GAIN_DB)) {
      String limit = NumberText.typed(MAX_GAIN_DB);
      check.reject(
          "gain_db",
          "gain_db " + NumberText.typed(gainDb) + " is outside -" + limit + " to " + limit + " dB",
          "give the boost in dB, such as 6, or a cut as a negative number");
    }
    check.finish();

    double turns = frequencyHz / sampleRateHz;
    Cascade cascade = new Cascade(List.of(section(turns)));
    boolean frequencyIsAtFault = 1 - Math.abs(cosine(turns)) < Math.min(q, 1 / q);
    double prewarpedRadPerS = 2 * sampleRateHz * StrictMath.tan(Math.PI * turns);
    Stage stage =
        new Stage(this, cascade.zpk(), cascade, null).from(analog(), prewarpedRadPerS, List.of());
    return CoefficientSensitivity.require(stage, frequencyIsAtFault ? "frequency" : "q");
  }

  @Override
  public String describe() {
    return shape.label
        + " at "
        + NumberText.typed(frequencyHz)
        + " Hz, Q "
        + NumberText.typed(q)
        + (shape.hasGain() ? ", " + NumberText.typed(gainDb) + " dB" : "");
  }

  @Override
  public String toString() {
    return describe();
  }

  /** The analog section, with its frequency at 1 rad/s. */
  private Rational analog() {
    double a = Decibels.toGain(gainDb / 2);
    double slope = StrictMath.sqrt(a) / q;
    double[] top =
        switch (shape) {
          case LOWPASS -> new double[] {0, 0, 1};
          case HIGHPASS -> new double[] {1, 0, 0};
          case BANDPASS -> new double[] {0, 1 / q, 0};
          case NOTCH -> new double[] {1, 0, 1};
          case ALLPASS -> new double[] {1, -1 / q, 1};
          case PEAK -> new double[] {1, a / q, 1};
          case LOWSHELF -> new double[] {1, slope, a};
          case HIGHSHELF -> new double[] {a * a, a * slope, a};
        };
    Roots poles =
        switch (shape) {
          case LOWSHELF -> Roots.ofQuadratic(a, slope, 1);
          case HIGHSHELF -> Roots.ofQuadratic(1, slope, a);
          default -> Roots.ofQuadratic(1, 1 / (a * q), 1);
        };
    double gain = Gain.leadingCoefficient(new Biquad(top[0], top[1], top[2], 0, 0));
    return new Rational(Roots.ofQuadratic(top[0], top[1], top[2]), poles, Gain.of(gain));
  }

  private Biquad section(double turns) {
    double amplitude = Decibels.toGain(gainDb / 2);
    double alpha = StrictMath.sin(2 * Math.PI * turns) / (2 * q);
    double gain = 1 / (1 + alpha / amplitude);
    double a1 = 0 - 2 * cosine(turns) * gain;
    double a2 = 2 * gain - 1;
    // These are (1 - cosine) / 2 and (1 + cosine) / 2, without the cancellation.
    double low = StrictMath.pow(StrictMath.sin(Math.PI * turns), 2);
    double high = StrictMath.pow(StrictMath.sin(Math.PI * (0.5 - turns)), 2);
    double boost = alpha * gain * (amplitude - 1 / amplitude);
    return switch (shape) {
      case LOWPASS -> new Biquad(1, 2, 1, a1, a2).scaled(low * gain);
      case HIGHPASS -> new Biquad(1, -2, 1, a1, a2).scaled(high * gain);
      case BANDPASS -> new Biquad(1, 0, -1, a1, a2).scaled(alpha * gain);
      // With a1 = b1 and 1 + a2 = b0 + b2, the gain at 0 and at Nyquist is 1 after rounding too.
      case NOTCH -> new Biquad(gain, a1, gain, a1, a2);
      case ALLPASS -> new Biquad(a2, a1, 1, a1, a2);
      case PEAK -> new Biquad(1 + boost, a1, a2 - boost, a1, a2);
      case LOWSHELF -> shelf(amplitude, low, high, alpha);
      case HIGHSHELF -> shelf(1 / amplitude, low, high, alpha).scaled(amplitude * amplitude);
    };
  }

  /** The low shelf A (s^2 + s sqrt(A) / Q + A) / (A s^2 + s sqrt(A) / Q + 1). */
  private static Biquad shelf(double amplitude, double low, double high, double alpha) {
    double slope = StrictMath.sqrt(amplitude) * alpha;
    double a0 = amplitude * high + low + slope;
    return new Biquad(
            high + amplitude * low + slope,
            2 * (amplitude * low - high),
            high + amplitude * low - slope,
            2 * (low - amplitude * high) / a0,
            (amplitude * high + low - slope) / a0)
        .scaled(amplitude / a0);
  }

  /** As a sine about a quarter of the sample rate, the cosine is exactly 0 there. */
  private static double cosine(double turns) {
    return StrictMath.sin(2 * Math.PI * (0.25 - turns));
  }
}
