package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.Taps;
import java.util.List;

/** How real coefficients become stored ones. The values of one call share a binary point. */
public interface CoefficientRounding {
  /** Values that lead from the section's input to its output. */
  Taps feedforward(List<Double> values);

  /** Values inside a feedback loop. */
  Taps feedback(List<Double> values);

  /**
   * A factor whose product is rounded by itself, so that it keeps its digits however small it is.
   */
  default Taps alone(double value) {
    return feedback(List.of(value));
  }
}
