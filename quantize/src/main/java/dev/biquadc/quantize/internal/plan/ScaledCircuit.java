package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.internal.analysis.Analysis;
import dev.biquadc.quantize.internal.response.FilterResponse;
import dev.biquadc.quantize.internal.structure.Blueprint;
import dev.biquadc.quantize.internal.structure.Circuit;

/** A blueprint with its binary points placed, and what is proved about it. */
public record ScaledCircuit(Blueprint blueprint, Circuit circuit, Analysis analysis) {
  FilterResponse response() {
    return circuit.response();
  }

  boolean isBuilt() {
    return analysis.datapath().isPresent();
  }

  public Datapath datapath() {
    return analysis.datapath().orElseThrow();
  }

  /** The error bound, or infinity if L1 scaling was asked for and found no room. */
  double errorLsb() {
    boolean promised = blueprint.arithmetic().scaling() == Arithmetic.Scaling.L1;
    return isBuilt() && (analysis.overflowFree() || !promised)
        ? analysis.errorLsb()
        : Double.POSITIVE_INFINITY;
  }
}
