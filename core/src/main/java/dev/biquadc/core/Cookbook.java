package dev.biquadc.core;

import java.util.List;

/** A single section as Robert Bristow-Johnson's Audio EQ Cookbook defines it. */
public final class Cookbook implements Specification {
  private final double frequencyHz;
  private final double q;

  private Cookbook(double frequencyHz, double q) {
    this.frequencyHz = frequencyHz;
    this.q = q;
  }

  /** Gain 0 at the frequency and 1 far from it. Well below Nyquist it is frequency / q wide. */
  public static Cookbook notch(double frequencyHz, double q) {
    return new Cookbook(frequencyHz, q);
  }

  @Override
  public Stage design(double sampleRateHz) {
    Review review = new Review(sampleRateHz);
    review.frequency("frequency", frequencyHz);
    review.positive("q", q, "", "give the frequency divided by the width, such as 30");
    review.finish();
    double turns = frequencyHz / sampleRateHz;
    // As a sine about a quarter of the sample rate, the cosine is exactly 0 there.
    double cosine = StrictMath.sin(2 * Math.PI * (0.25 - turns));
    double alpha = StrictMath.sin(2 * Math.PI * turns) / (2 * q);
    double gain = 1 / (1 + alpha);
    double middle = 0 - 2 * cosine * gain;
    // With a1 = b1 and 1 + a2 = b0 + b2, the gain at 0 and at Nyquist is 1 after rounding too.
    Cascade cascade = new Cascade(List.of(new Biquad(gain, middle, gain, middle, 2 * gain - 1)));
    boolean frequencyIsAtFault = 1 - Math.abs(cosine) < Math.min(q, 1 / q);
    return Precision.require(
        new Stage(this, cascade.zpk(), cascade, null), frequencyIsAtFault ? "frequency" : "q");
  }

  @Override
  public String describe() {
    return "notch at " + Decimal.of(frequencyHz) + " Hz, Q " + Decimal.of(q);
  }

  @Override
  public String toString() {
    return describe();
  }
}
