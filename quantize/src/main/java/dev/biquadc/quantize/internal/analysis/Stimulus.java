package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.internal.response.LinearModel;

/**
 * A unit disturbance of a {@link LinearModel} at rest.
 *
 * @param residue a node that gets the opposite impulse, or -1
 * @param past whether the node was 1 at all times before zero, rather than pushed by 1 at zero
 */
record Stimulus(int node, int residue, boolean past) {
  static Stimulus impulse(int node) {
    return new Stimulus(node, -1, false);
  }

  static Stimulus history(int node) {
    return new Stimulus(node, -1, true);
  }
}
