package dev.biquadc.core;

import java.util.List;

/** Limits on the magnitude response, by rising frequency. Transition bands are not listed. */
public record Mask(List<Band> bands) {

  public Mask {
    bands = List.copyOf(bands);
  }

  /** Linear limits that hold from one edge to the other, both included. */
  public record Band(double lowHz, double highHz, double minGain, double maxGain) {

    /** Whether the band has only an upper limit. */
    public boolean isStopband() {
      return minGain == 0;
    }
  }
}
