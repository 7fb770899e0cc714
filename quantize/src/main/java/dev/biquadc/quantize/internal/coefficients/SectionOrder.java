package dev.biquadc.quantize.internal.coefficients;

import dev.biquadc.core.spi.FrequencyGrid;
import dev.biquadc.quantize.internal.structure.RealSection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which numerator and which denominator stand at each place of a cascade.
 *
 * <p>A section's rounding error is as large as its signal, and reaches the output through its own
 * poles and all later sections. {@link #search} lowers the sum of those products of peak gains.
 */
record SectionOrder(List<Integer> numerators, List<Integer> denominators) {
  private static final long MAX_WORK = 30_000_000;

  /** The estimate is rough, so a swap must take this share off it. */
  private static final double WORTHWHILE = 0.02;

  static SectionOrder asGiven(int size) {
    List<Integer> places = IntStream.range(0, size).boxed().toList();
    return new SectionOrder(places, places);
  }

  List<RealSection> apply(List<RealSection> parts) {
    return IntStream.range(0, parts.size())
        .mapToObj(
            i ->
                new RealSection(
                    parts.get(i).stage(),
                    parts.get(numerators.get(i)).b(),
                    parts.get(denominators.get(i)).a()))
        .toList();
  }

  /** Swaps sections, or their numerators, within a stage for as long as that helps. */
  static SectionOrder search(List<RealSection> parts, FrequencyGrid grid) {
    int size = parts.size();
    double[][] zeros = new double[size][];
    double[][] poles = new double[size][];
    Arrays.setAll(
        zeros, i -> grid.gains(new RealSection(0, parts.get(i).b(), List.of()).cascade()));
    Arrays.setAll(
        poles, i -> grid.gains(new RealSection(0, List.of(1.0), parts.get(i).a()).cascade()));
    SectionOrder best = asGiven(size);
    double least = best.error(zeros, poles);
    long tries = MAX_WORK / ((long) size * grid.size());
    for (boolean improved = true; improved; ) {
      improved = false;
      for (int gap = size - 1; gap > 0; gap--) {
        for (int i = 0; i + gap < size && tries > 0; i++) {
          for (SectionOrder other : best.swaps(parts, i, i + gap)) {
            tries--;
            double error = other.error(zeros, poles);
            if (error < least * (1 - WORTHWHILE)) {
              best = other;
              least = error;
              improved = true;
            }
          }
        }
      }
    }
    return best;
  }

  /** A first-order section keeps its own numerator, or it would need a second delay. */
  private List<SectionOrder> swaps(List<RealSection> parts, int i, int j) {
    if (parts.get(i).stage() != parts.get(j).stage()) {
      return List.of();
    }
    List<Integer> tops = swapped(numerators, i, j);
    List<Integer> bottoms = swapped(denominators, i, j);
    SectionOrder whole = new SectionOrder(tops, bottoms);
    return IntStream.of(i, j).allMatch(k -> parts.get(denominators.get(k)).cascade().order() == 2)
        ? List.of(
            whole, new SectionOrder(tops, denominators), new SectionOrder(numerators, bottoms))
        : List.of(whole);
  }

  private static List<Integer> swapped(List<Integer> places, int i, int j) {
    List<Integer> copy = new ArrayList<>(places);
    Collections.swap(copy, i, j);
    return copy;
  }

  private double error(double[][] zeros, double[][] poles) {
    int size = numerators.size();
    double[] signal = new double[size];
    double[] path = new double[zeros[0].length];
    Arrays.fill(path, 1);
    for (int i = 0; i < size; i++) {
      extend(path, zeros[numerators.get(i)]);
      signal[i] = extend(path, poles[denominators.get(i)]);
    }
    Arrays.fill(path, 1);
    double total = 0;
    for (int i = size - 1; i >= 0; i--) {
      total += signal[i] * extend(path, poles[denominators.get(i)]);
      extend(path, zeros[numerators.get(i)]);
    }
    return total;
  }

  /** Multiplies a path by more gains, and gives its peak. */
  private static double extend(double[] path, double[] gains) {
    double peak = 0;
    for (int k = 0; k < path.length; k++) {
      path[k] *= gains[k];
      peak = path[k] > peak ? path[k] : peak;
    }
    return peak;
  }
}
