package dev.biquadc.codegen;

/** How Verilog trades area for speed. A filter file spells it in lower case. */
public enum VerilogArchitecture {
  /** A sample every clock, by shifts and adds. */
  PARALLEL,
  /** One shared multiplier, and several clocks a sample. */
  SERIAL
}
