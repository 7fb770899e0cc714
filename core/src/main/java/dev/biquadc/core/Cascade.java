package dev.biquadc.core;

import dev.biquadc.core.internal.numerics.CirclePoint;
import dev.biquadc.core.internal.numerics.Gain;
import dev.biquadc.core.spi.Decibels;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
      product = product.multiply(point.response(section));
    }
    return product;
  }

  /** The gain in decibels at {@code omega} rad/sample. */
  public double magnitudeDb(double omega) {
    return Decibels.ofGain(response(omega).abs());
  }

  /**
   * The phase in radians, for {@code omega} from 0 to pi. It is unwrapped: it starts within pi of
   * 0, and jumps only at a root on the unit circle.
   */
  public double phase(double omega) {
    double turns = Math.rint(rawPhase(Double.MIN_NORMAL) / (2 * Math.PI));
    return rawPhase(Math.max(omega, Double.MIN_NORMAL)) - 2 * Math.PI * turns;
  }

  private double rawPhase(double omega) {
    CirclePoint point = CirclePoint.at(omega);
    double phase = 0;
    for (Biquad s : sections) {
      phase += point.angle(s.b0(), s.b1(), s.b2()) - point.angle(1, s.a1(), s.a2());
    }
    return phase;
  }

  /** The group delay in samples. At a root on the unit circle it is the limit from beside it. */
  public double groupDelay(double omega) {
    CirclePoint point = CirclePoint.at(omega);
    double delay = 0;
    for (Biquad s : sections) {
      delay += point.turning(1, s.a1(), s.a2()) - point.turning(s.b0(), s.b1(), s.b2());
    }
    return delay;
  }

  /** The first samples of the response to 1, 0, 0 and so on. */
  public double[] impulseResponse(int length) {
    return filter(IntStream.range(0, length).mapToDouble(n -> n == 0 ? 1 : 0).toArray());
  }

  /** The first samples of the response to 1, 1, 1 and so on. */
  public double[] stepResponse(int length) {
    return filter(DoubleStream.generate(() -> 1).limit(length).toArray());
  }

  /** The output from zero state, in double precision. */
  public double[] filter(double[] input) {
    double[] signal = input.clone();
    for (Biquad s : sections) {
      double first = 0;
      double second = 0;
      for (int n = 0; n < signal.length; n++) {
        double x = signal[n];
        signal[n] = s.b0() * x + first;
        first = s.b1() * x - s.a1() * signal[n] + second;
        second = s.b2() * x - s.a2() * signal[n];
      }
    }
    return signal;
  }

  /** The sections multiplied out. */
  public Polynomials polynomials() {
    return Polynomials.of(this);
  }

  /**
   * Partial fractions, each (e0 + e1/z) over one section's denominator.
   *
   * @throws SpecificationException if two sections share a pole
   */
  public Parallel parallel() {
    return Parallel.of(this, 0);
  }

  /**
   * As {@link #parallel}, with each numerator (e0 + e1/z)/z. The terms then stay small even beside
   * a pole near 0, where the textbook's grow without limit and cancel.
   */
  public Parallel delayedParallel() {
    return Parallel.of(this, 1);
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
      gain = gain.times(Gain.leadingCoefficient(section));
    }
    return new Zpk(
        sections.stream().flatMap(section -> section.zeros().stream()).toList(),
        sections.stream().flatMap(section -> section.poles().stream()).toList(),
        gain.value());
  }
}
