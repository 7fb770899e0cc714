package dev.biquadc.quantize.datapath;

/** A named way into or out of a datapath, at one of its nodes. */
public record Port(String name, int node) {
  /** The name of the input that takes the samples. */
  public static final String SAMPLE = "sample";

  /** The name of the output that gives the filtered samples. */
  public static final String RESULT = "result";
}
