package dev.biquadc.quantize;

import dev.biquadc.quantize.datapath.Range;
import java.math.BigInteger;
import java.util.List;

/**
 * One section as it is computed: b over (1 + a), in powers of 1/z.
 *
 * @param b the numerator: three values, or more in a high-order direct section. In a direct form
 *     these are the stored integers; otherwise they are the nearest doubles.
 * @param a the denominator without its leading 1
 * @param poleRadius of the quantized pole farthest from the origin
 * @param poleShift the farthest that quantization moved one of the poles
 * @param peakGain the largest magnitude from the filter's input to this section's output, measured
 *     on a grid
 * @param range the farthest that any word stored by this section can go, where the input's full
 *     scale is 1
 * @param errorFeedback the order of error feedback, 0 for none
 * @param structure never {@code AUTO} in a verdict
 * @param coefficients what the structure stores
 * @param exactB b with nothing rounded, as integers over one power of two
 * @param exactA the same for a
 */
public record SectionReport(
    Taps b,
    Taps a,
    double poleRadius,
    double poleShift,
    double peakGain,
    double range,
    int errorFeedback,
    Arithmetic.Structure structure,
    List<Coefficient> coefficients,
    ExactTaps exactB,
    ExactTaps exactA) {
  public SectionReport {
    coefficients = List.copyOf(coefficients);
  }

  /** A section in direct form I, with no list of coefficients. */
  public SectionReport(
      Taps b,
      Taps a,
      double poleRadius,
      double poleShift,
      double peakGain,
      double range,
      int errorFeedback) {
    this(
        b,
        a,
        poleRadius,
        poleShift,
        peakGain,
        range,
        errorFeedback,
        Arithmetic.Structure.DF1,
        List.of(),
        ExactTaps.of(b),
        ExactTaps.of(a));
  }

  /** A stored coefficient: its integer over 2^shift. */
  public record Coefficient(String name, long integer, int shift) {
    public double value() {
      return Math.scalb((double) integer, -shift);
    }

    /** The width of the integer, sign included. */
    public int bits() {
      return new Range(integer, integer).bits();
    }
  }

  /** As {@link Taps}, with integers of any size. */
  public record ExactTaps(List<BigInteger> integers, int shift) {
    public ExactTaps {
      integers = List.copyOf(integers);
    }

    public static ExactTaps of(Taps taps) {
      return new ExactTaps(
          taps.integers().stream().map(BigInteger::valueOf).toList(), taps.shift());
    }
  }
}
