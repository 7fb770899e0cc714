package dev.biquadc.core.spi;

import dev.biquadc.core.Biquad;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Zpk;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/** Frequencies in rad/sample that crowd where a response changes fast. For estimates only. */
public final class FrequencyGrid {
  private static final double[] OFFSETS = {0, 0.25, 0.6, 1.2, 3, 10};

  private static final int STEPS_BETWEEN_ROOTS = 8;

  private final double[] omegas;

  private FrequencyGrid(double[] omegas) {
    this.omegas = omegas;
  }

  /**
   * An even grid, with more points round each pole at the scale of its distance from the circle.
   */
  public static FrequencyGrid around(Cascade cascade) {
    DoubleStream.Builder points = DoubleStream.builder();
    for (int i = 0; i <= 64; i++) {
      points.add(Math.PI * i / 64);
    }
    for (Biquad section : cascade.sections()) {
      for (Complex pole : section.poles()) {
        double angle = StrictMath.atan2(Math.abs(pole.getImaginary()), pole.getReal());
        double width = Math.max(Math.abs(1 - pole.abs()), 1e-12);
        for (double offset : OFFSETS) {
          points.add(angle - offset * width).add(angle + offset * width);
        }
      }
    }
    return new FrequencyGrid(
        points.build().filter(w -> w >= 0 && w <= Math.PI).sorted().distinct().toArray());
  }

  /** Steps that grow with the distance from every pole and zero, fine enough to find each peak. */
  public static FrequencyGrid dense(Cascade... cascades) {
    DoubleStream.Builder points = DoubleStream.builder();
    IntStream.rangeClosed(0, 256).forEach(i -> points.add(Math.PI * i / 256));
    for (Cascade cascade : cascades) {
      Zpk roots = cascade.zpk();
      double sharpest =
          roots.poles().stream().mapToDouble(pole -> Math.abs(1 - pole.abs())).min().orElse(1);
      for (Complex root :
          Stream.concat(roots.poles().stream(), roots.zeros().stream())
              .filter(root -> root.getImaginary() >= 0)
              .distinct()
              .toList()) {
        double angle = StrictMath.atan2(Math.abs(root.getImaginary()), root.getReal());
        double width = Math.max(Math.max(Math.abs(1 - root.abs()), sharpest), 1e-12);
        points.add(angle);
        for (double offset = width / 8; offset < 0.05; offset *= 1.5) {
          points.add(angle - offset).add(angle + offset);
        }
      }
    }
    return new FrequencyGrid(
        points.build().filter(w -> w >= 0 && w <= Math.PI).sorted().distinct().toArray());
  }

  /** From low to high, by way of the roots' angles and the extra frequencies. */
  public static FrequencyGrid between(Zpk roots, double low, double high, double... extra) {
    DoubleStream.Builder marks = DoubleStream.builder().add(low).add(high);
    Stream.concat(roots.poles().stream(), roots.zeros().stream())
        .mapToDouble(Complex::getArgument)
        .forEach(marks);
    Arrays.stream(extra).forEach(marks);
    // A stop band may span decades with no root in them.
    for (double omega = high / 2; omega > Math.max(low, high / 1e6) && low > 0; omega /= 2) {
      marks.add(omega);
    }
    double[] knots = marks.build().filter(x -> x >= low && x <= high).sorted().distinct().toArray();
    return new FrequencyGrid(knots.length == 0 ? new double[] {low} : knots)
        .subdivided(STEPS_BETWEEN_ROOTS);
  }

  /** This grid with each gap cut into equal steps. */
  public FrequencyGrid subdivided(int steps) {
    DoubleStream.Builder points = DoubleStream.builder().add(omegas[0]);
    for (int i = 1; i < omegas.length; i++) {
      for (int step = steps - 1; step >= 0; step--) {
        points.add(omegas[i] - (omegas[i] - omegas[i - 1]) * step / steps);
      }
    }
    return new FrequencyGrid(points.build().distinct().toArray());
  }

  public int size() {
    return omegas.length;
  }

  public double[] omegas() {
    return omegas.clone();
  }

  public double omega(int index) {
    return omegas[index];
  }

  /** The magnitude at each point. */
  public double[] gains(Cascade cascade) {
    return Arrays.stream(omegas).map(omega -> cascade.response(omega).abs()).toArray();
  }

  /** The largest finite magnitude on the grid. */
  public double peak(Cascade cascade) {
    return Arrays.stream(gains(cascade)).filter(Double::isFinite).max().orElse(0);
  }

  /** Where the gain matters most: DC or Nyquist if they are in the pass band, else at the peak. */
  public double reference(Cascade cascade) {
    double[] gains = gains(cascade);
    double peak = peak(cascade);
    return IntStream.concat(IntStream.of(0, size() - 1), IntStream.range(0, size()))
        .filter(i -> Double.isFinite(gains[i]))
        .filter(i -> gains[i] >= (i == 0 || i == size() - 1 ? 0.7 * peak : peak))
        .mapToDouble(this::omega)
        .findFirst()
        .orElse(0);
  }
}
