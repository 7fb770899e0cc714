package dev.biquadc.core.internal.sections;

import dev.biquadc.core.Biquad;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.internal.numerics.CirclePoint;
import dev.biquadc.core.internal.numerics.Gain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * Shares a filter's gain among its sections, so that the response up to each one peaks near 1. The
 * peaks are estimated on a grid; that affects only the shares, never their product.
 */
final class GainSpread {
  private static final int EVEN_STEPS = 8;

  /** Where to look around a pole, in units of its distance from the circle. */
  private static final double[] OFFSETS = {-2, -1, -0.5, 0, 0.5, 1, 2};

  private GainSpread() {}

  static Cascade over(List<Biquad> sections, Gain gain) {
    if (sections.isEmpty()) {
      return new Cascade(List.of(new Biquad(gain.value(), 0, 0, 0, 0)));
    }
    List<CirclePoint> grid = grid(sections);
    double[] magnitudes = new double[grid.size()];
    Arrays.fill(magnitudes, 1);
    List<Biquad> scaled = new ArrayList<>();
    Gain left = gain;
    for (Biquad section : sections.subList(0, sections.size() - 1)) {
      double peak = 0;
      for (int i = 0; i < magnitudes.length; i++) {
        magnitudes[i] *= grid.get(i).response(section).abs();
        // A pole on the circle has no peak to scale by.
        if (Double.isFinite(magnitudes[i])) {
          peak = Math.max(peak, magnitudes[i]);
        }
      }
      double share = peak > 0 ? 1 / peak : 1;
      for (int i = 0; i < magnitudes.length; i++) {
        magnitudes[i] *= share;
      }
      scaled.add(section.scaled(share));
      left = left.over(Gain.of(share));
    }
    scaled.add(sections.get(sections.size() - 1).scaled(left.value()));
    return new Cascade(scaled);
  }

  /** An even grid would step over a narrow peak, so each pole adds points at its own scale. */
  private static List<CirclePoint> grid(List<Biquad> sections) {
    List<CirclePoint> grid = new ArrayList<>();
    for (int i = 0; i <= EVEN_STEPS; i++) {
      grid.add(CirclePoint.at(Math.PI * i / EVEN_STEPS));
    }
    for (Biquad section : sections) {
      for (Complex pole : section.poles()) {
        if (pole.getImaginary() >= 0) {
          double angle = StrictMath.atan2(pole.getImaginary(), pole.getReal());
          double width = 1 - pole.abs();
          for (double offset : OFFSETS) {
            grid.add(CirclePoint.at(angle + offset * width));
          }
        }
      }
    }
    return grid;
  }
}
