package dev.biquadc.quantize.internal.coefficients;

import dev.biquadc.core.Biquad;
import dev.biquadc.quantize.internal.structure.RealSection;
import java.util.Arrays;
import java.util.List;

/** Quick estimates of worst-case gains, to plan by. No proof rests on them. */
final class GainEstimates {
  private static final long MAX_WORK = 100_000_000;

  private GainEstimates() {}

  /** From the filter's input to each section's output; 1 where there is no finite answer. */
  static double[] of(List<RealSection> parts, boolean parallel) {
    double[] norms = new double[parts.size()];
    Biquad[][] sections =
        parts.stream()
            .map(part -> part.cascade().sections().toArray(Biquad[]::new))
            .toArray(Biquad[][]::new);
    int count = Arrays.stream(sections).mapToInt(row -> row.length).sum();
    double radius = parts.stream().mapToDouble(RealSection::poleRadius).max().orElse(0);
    double steps =
        radius < 1 ? Math.min((12 + 2 * count) / (1 - radius), (double) MAX_WORK / count) : 0;
    double[] memory = new double[2 * count];
    for (long step = 0; step < steps; step++) {
      double input = step == 0 ? 1 : 0;
      double joined = 0;
      int slot = 0;
      for (int i = 0; i < norms.length; i++) {
        double x = input;
        for (Biquad s : sections[i]) {
          double y = s.b0() * x + memory[slot];
          y = Math.abs(y) < 1e-250 ? 0 : y;
          memory[slot] = s.b1() * x - s.a1() * y + memory[slot + 1];
          memory[slot + 1] = s.b2() * x - s.a2() * y;
          slot += 2;
          x = y;
        }
        norms[i] += Math.abs(x);
        joined += x;
        if (!parallel
            || (i + 1 < norms.length && parts.get(i + 1).stage() != parts.get(i).stage())) {
          input = joined;
          joined = 0;
        }
      }
    }
    Arrays.setAll(norms, i -> norms[i] > 0 && Double.isFinite(norms[i]) ? norms[i] : 1);
    return norms;
  }
}
