package dev.biquadc.quantize.internal.coefficients;

import dev.biquadc.core.SpecificationException;
import dev.biquadc.quantize.Taps;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.internal.structure.CoefficientRounding;
import dev.biquadc.quantize.internal.structure.DirectForm1;
import dev.biquadc.quantize.internal.structure.QuantizedSection;
import dev.biquadc.quantize.internal.structure.RealSection;
import dev.biquadc.quantize.internal.structure.SectionStructure;
import java.util.List;

/** Rounds sections to floating point. */
public record FloatRounding(Numbers numbers) implements CoefficientRounding {
  /** A gain this far from 1 leaves the signal well clear of both ends of a float's range. */
  private static final int MAX_GAIN_EXPONENT = 30;

  @Override
  public Taps feedforward(List<Double> values) {
    return taps(values, 0);
  }

  @Override
  public Taps feedback(List<Double> values) {
    return taps(values, 1);
  }

  @Override
  public Taps alone(double value) {
    return taps(List.of(value), 0);
  }

  /** A section's b and a as they are in doubles. */
  public static List<Taps> directForm(RealSection section) {
    return new DirectForm1().quantize(section, new FloatRounding(Numbers.FLOAT64));
  }

  /** Whether one section can carry a gain, so that the others lead with 1 and save a multiply. */
  static boolean isModerate(double gain) {
    return Math.abs(Math.getExponent(gain)) <= MAX_GAIN_EXPONENT;
  }

  /** The section times a gain. A lead that is meant to be a power of two becomes exactly one. */
  QuantizedSection section(RealSection given, SectionStructure structure, double gain) {
    double lead = given.lead() * gain;
    double power = Math.copySign(Math.scalb(1.0, Math.getExponent(lead * 1.5)), lead);
    RealSection part =
        gain != 1 && Math.abs(lead / power - 1) < 1e-14
            ? new RealSection(
                given.stage(),
                given.b().stream().map(v -> v / given.lead() * power).toList(),
                given.a())
            : given.scaled(gain);
    return QuantizedSection.of(part, structure, this);
  }

  /**
   * A value that is lost beside the largest is dropped: it would cost a multiply, and make
   * denormals. Those that stay have all their digits within 62 bits, or nearly.
   */
  private Taps taps(List<Double> values, double unstored) {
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
            .mapToLong(
                v -> Math.abs(v) < least ? 0 : IntegerRounding.nearest(numbers.round(v), shift))
            .toArray());
  }
}
