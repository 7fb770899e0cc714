package dev.biquadc.compiler;

import java.nio.file.Path;
import java.util.List;

/**
 * How a coefficient file was read, with the figures that show a misreading at once. They are
 * measured on a grid.
 *
 * @param layout as the key {@code layout} spells it
 * @param description what that layout holds, with its sign convention
 * @param halfPowerHz where the gain passes 3 dB below its peak
 */
public record Reading(
    Path file,
    String layout,
    String description,
    double dcGain,
    double peakGain,
    double peakHz,
    List<Double> halfPowerHz) {
  public Reading {
    halfPowerHz = List.copyOf(halfPowerHz);
  }
}
