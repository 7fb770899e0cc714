package dev.biquadc.quantize.datapath;

/** One step of a datapath of integers, on a value and a word of state for each node. */
interface Kernel {
  /** Evaluates every node but the inputs, and then moves the delays on. */
  void step(long[] values, long[] states);
}
