package dev.biquadc.compiler;

import dev.biquadc.quantize.internal.Figures;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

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
  private static final int MOST_POINTS = 8;

  public Reading {
    halfPowerHz = List.copyOf(halfPowerHz);
  }

  /** In two lines, for a person. */
  public List<String> describe() {
    String points =
        halfPowerHz.isEmpty()
            ? "no -3 dB point"
            : halfPowerHz.stream()
                .limit(MOST_POINTS)
                .map(hz -> Figures.of(hz, 5))
                .collect(
                    Collectors.joining(
                        ", ", "-3 dB at ", halfPowerHz.size() > MOST_POINTS ? ", ... Hz" : " Hz"));
    return List.of(
        file + " read as " + layout + ": " + description,
        "  DC gain "
            + gain(dcGain)
            + ", peak gain "
            + gain(peakGain)
            + " at "
            + Figures.of(peakHz, 4)
            + " Hz, "
            + points);
  }

  private static String gain(double gain) {
    return Figures.of(gain, 4)
        + " ("
        + Figures.of(Math.rint(100 * Figures.decibels(gain)) / 100, 5)
        + " dB)";
  }
}
