package dev.biquadc.quantize.internal.coefficients;

import dev.biquadc.quantize.Taps;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** A section in integers, beside the one that it stands for. */
public record Section(Part ideal, Taps b, Taps a) {
  /** The integers as real numbers, exactly. */
  public Part real() {
    return new Part(ideal.stage(), values(b), values(a));
  }

  private static List<Double> values(Taps taps) {
    return IntStream.range(0, taps.integers().size()).mapToObj(taps::value).toList();
  }

  /** The farthest that a pole moved, each matched to the nearest ideal one that is still free. */
  public double poleShift() {
    List<Complex> wanted = new ArrayList<>(ideal.poles());
    double farthest = 0;
    for (Complex pole : real().poles()) {
      Complex nearest =
          wanted.stream()
              .min(Comparator.comparingDouble(other -> other.subtract(pole).abs()))
              .orElse(Complex.ZERO);
      wanted.remove(nearest);
      farthest = Math.max(farthest, nearest.subtract(pole).abs());
    }
    return wanted.stream().mapToDouble(Complex::abs).reduce(farthest, Math::max);
  }
}
