package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.Taps;
import java.util.List;

/** How real coefficients become stored ones. The values of one call share a binary point. */
public interface CoefficientRounding {
  /** Values that lead from the section's input to its output. */
  Taps feedforward(List<Double> values);

  /** Values inside a feedback loop. */
  Taps feedback(List<Double> values);
}
