package dev.biquadc.quantize;

import dev.biquadc.core.Plant;
import dev.biquadc.quantize.internal.loop.LoopAnalysis;
import java.util.OptionalDouble;

/**
 * A controller and its plant, with negative feedback. Stability is tested exactly on the sampled
 * model. Each margin is measured at the crossing where it is smallest in size, from 0 Hz to Nyquist
 * with both included, and is empty if there is no crossing. A margin's sign says nothing about
 * stability.
 *
 * @param gainMarginDb the change of gain that takes the open loop through -1; negative for less
 *     gain
 * @param phaseMarginDeg the added lag that does so, from -180 to 180
 * @param crossoverHz where the phase margin is measured, and the open loop's gain is 1
 */
public record Loop(
    boolean stable,
    OptionalDouble gainMarginDb,
    OptionalDouble phaseMarginDeg,
    OptionalDouble crossoverHz) {
  /** Whether the loop is stable, with the margins that the plant asks for. */
  public boolean meets(Plant plant) {
    return LoopAnalysis.findings(this, plant).isEmpty();
  }
}
