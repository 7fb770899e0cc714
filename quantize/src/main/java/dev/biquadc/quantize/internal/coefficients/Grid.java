package dev.biquadc.quantize.internal.coefficients;

import dev.biquadc.core.Biquad;
import dev.biquadc.core.Cascade;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** Frequencies in rad/sample that crowd where a response changes fast. For estimates only. */
public final class Grid {
  private static final double[] OFFSETS = {0, 0.25, 0.6, 1.2, 3, 10};

  private final double[] omegas;

  private Grid(double[] omegas) {
    this.omegas = omegas;
  }

  /**
   * An even grid, with more points round each pole at the scale of its distance from the circle.
   */
  public static Grid around(Cascade cascade) {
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
    return new Grid(
        points.build().filter(w -> w >= 0 && w <= Math.PI).sorted().distinct().toArray());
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
  double reference(Cascade cascade) {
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
