package dev.biquadc.quantize.internal.coefficients;

import dev.biquadc.core.SpecificationException;
import dev.biquadc.quantize.Taps;
import dev.biquadc.quantize.datapath.Numbers;
import java.util.List;

/** Rounds sections to floating point. */
final class Floats {
  /** A gain this far from 1 leaves the signal well clear of both ends of a float's range. */
  private static final int MAX_GAIN_EXPONENT = 30;

  private Floats() {}

  /** Whether one section can carry a gain, so that the others lead with 1 and save a multiply. */
  static boolean isModerate(double gain) {
    return Math.abs(Math.getExponent(gain)) <= MAX_GAIN_EXPONENT;
  }

  /** The section times a gain. A lead that is meant to be a power of two becomes exactly one. */
  static Section section(Part given, double gain, Numbers numbers) {
    double lead = given.lead() * gain;
    double power = Math.copySign(Math.scalb(1.0, Math.getExponent(lead * 1.5)), lead);
    Part part =
        gain != 1 && Math.abs(lead / power - 1) < 1e-14
            ? new Part(
                given.stage(),
                given.b().stream().map(v -> v / given.lead() * power).toList(),
                given.a())
            : given.scaled(gain);
    return new Section(part, taps(part.b(), 0, numbers), taps(part.a(), 1, numbers));
  }

  /**
   * A value that is lost beside the largest is dropped: it would cost a multiply, and make
   * denormals. Those that stay have all their digits within 62 bits, or nearly.
   */
  private static Taps taps(List<Double> values, double unstored, Numbers numbers) {
    double largest =
        values.stream().map(v -> Math.abs(numbers.round(v))).reduce(unstored, Math::max);
    if (!Double.isFinite(largest)) {
      throw new SpecificationException(
          "format", "a coefficient is too large for a 32-bit float", "use format = \"float64\"");
    }
    double least = Math.scalb(largest, numbers == Numbers.FLOAT32 ? -30 : -54);
    int shift = 61 - Math.getExponent(largest);
    return Taps.reduced(
        shift,
        values.stream()
            .mapToLong(v -> Math.abs(v) < least ? 0 : Integers.nearest(numbers.round(v), shift))
            .toArray());
  }
}
