package dev.biquadc.quantize;

import dev.biquadc.core.Design;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.FloatSimulator;
import dev.biquadc.quantize.datapath.Simulator;

/**
 * A filter ready to run or print, with its verdict. A filter that fails the check has a datapath
 * too, which clamps wherever it could overflow.
 */
public record QuantizedFilter(
    Design design, Arithmetic arithmetic, Datapath datapath, Verdict verdict) {
  /** A new bit-exact simulator at zero state, for a filter of integers. */
  public Simulator simulator() {
    return Simulator.of(datapath);
  }

  /** The same for a filter in floating point. */
  public FloatSimulator floatSimulator() {
    return FloatSimulator.of(datapath);
  }
}
