package dev.biquadc.codegen;

/** A language to generate. A filter file spells it in lower case. */
public enum Target {
  C,
  JAVA,
  VERILOG
}
