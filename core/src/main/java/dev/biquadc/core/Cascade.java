package dev.biquadc.core;

import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** Sections in series, in the order that the signal passes through them. */
public record Cascade(List<Biquad> sections) {

  public Cascade {
    sections = List.copyOf(sections);
  }

  /** The response at {@code omega} rad/sample. */
  public Complex response(double omega) {
    CirclePoint point = CirclePoint.at(omega);
    Complex product = Complex.ONE;
    for (Biquad section : sections) {
      product = product.multiply(section.response(point));
    }
    return product;
  }

  /** The number of poles. */
  public int order() {
    return sections.stream().mapToInt(Biquad::order).sum();
  }

  /** SciPy's {@code sos} array. */
  public double[][] rows() {
    return sections.stream().map(Biquad::row).toArray(double[][]::new);
  }

  /** The sections' roots, in their order, and the product of their gains. */
  public Zpk zpk() {
    Gain gain = Gain.ONE;
    for (Biquad section : sections) {
      gain = gain.times(section.leadingCoefficient());
    }
    return new Zpk(
        sections.stream().flatMap(section -> section.zeros().stream()).toList(),
        sections.stream().flatMap(section -> section.poles().stream()).toList(),
        gain.value());
  }
}
