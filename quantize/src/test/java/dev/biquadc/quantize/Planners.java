package dev.biquadc.quantize;

import dev.biquadc.core.Design;
import dev.biquadc.quantize.internal.plan.Planner;

/** Gives tests of the inner packages the planner that {@link Quantizer} uses. */
public final class Planners {
  private Planners() {}

  public static Planner of(Design design, Arithmetic arithmetic) {
    return new Planner(design, arithmetic, Arithmetic::sectionStructures, step -> {});
  }
}
