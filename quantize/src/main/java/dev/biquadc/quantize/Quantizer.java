package dev.biquadc.quantize;

import dev.biquadc.core.Design;
import dev.biquadc.quantize.internal.plan.Candidate;
import dev.biquadc.quantize.internal.plan.Planner;
import dev.biquadc.quantize.internal.plan.Verdicts;

/**
 * Turns a design into a datapath, and checks it. The steps are:
 *
 * <ol>
 *   <li>give each mask some margin, and spread the gain over the sections;
 *   <li>round the coefficients, and test stability and the response exactly;
 *   <li>build the graph, place its binary points, and prove its ranges and its error bound;
 *   <li>of the ways that keep the promise, take the cheapest.
 * </ol>
 */
public final class Quantizer {
  private Quantizer() {}

  /**
   * The best filter that was found. Look at its verdict: it may fail the check.
   *
   * @throws dev.biquadc.core.SpecificationException if it cannot be computed in this arithmetic at
   *     all
   */
  public static QuantizedFilter quantize(Design design, Arithmetic arithmetic) {
    Candidate best = Planner.plan(design, arithmetic);
    return new QuantizedFilter(
        design, arithmetic, best.fit().datapath(), Verdicts.of(design, best));
  }
}
