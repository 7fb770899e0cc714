package dev.biquadc.quantize.datapath;

/** What the nodes of a datapath hold. */
public enum Numbers {
  INTEGER,
  /** IEEE 754 binary32. */
  FLOAT32,
  /** IEEE 754 binary64. */
  FLOAT64;

  /** The nearest value that a floating-point node holds. */
  public double round(double value) {
    return this == FLOAT32 ? (float) value : value;
  }
}
