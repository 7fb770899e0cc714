package dev.biquadc.quantize.internal.coefficients;

import dev.biquadc.core.Biquad;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Design;
import dev.biquadc.quantize.internal.exact.Transfer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * A section in real numbers: b over (1 + a), in powers of 1/z, padded to second order at least.
 *
 * @param stage the entry of the design that it belongs to
 */
public record Part(int stage, List<Double> b, List<Double> a) {
  public static Part of(int stage, Biquad s) {
    return new Part(stage, List.of(s.b0(), s.b1(), s.b2()), List.of(s.a1(), s.a2()));
  }

  /** Every section of a design, in order. */
  public static List<Part> cascade(Design design) {
    List<Part> parts = new ArrayList<>();
    for (int stage = 0; stage < design.stages().size(); stage++) {
      for (Biquad section : design.stages().get(stage).cascade().sections()) {
        parts.add(of(stage, section));
      }
    }
    return parts;
  }

  Part scaled(double gain) {
    return new Part(stage, b.stream().map(value -> value * gain).toList(), a);
  }

  /** The first coefficient of the numerator that is not zero, or zero. */
  double lead() {
    return b.stream().filter(value -> value != 0).findFirst().orElse(0.0);
  }

  /** The same filter as second-order sections. */
  public Cascade cascade() {
    return new Cascade(List.of(new Biquad(b.get(0), b.get(1), b.get(2), a.get(0), a.get(1))));
  }

  public List<Complex> poles() {
    return cascade().sections().stream().flatMap(section -> section.poles().stream()).toList();
  }

  public double poleRadius() {
    return poles().stream().mapToDouble(Complex::abs).max().orElse(0);
  }

  public Transfer transfer() {
    return Transfer.of(
        b.stream().mapToDouble(value -> value).toArray(),
        Stream.concat(Stream.of(1.0), a.stream()).mapToDouble(value -> value).toArray());
  }
}
