package dev.biquadc.compiler;

import dev.biquadc.core.spi.Decibels;
import dev.biquadc.core.spi.NumberText;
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
                .map(hz -> NumberText.of(hz, 5))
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
            + NumberText.of(peakHz, 4)
            + " Hz, "
            + points);
  }

  private static String gain(double gain) {
    return NumberText.of(gain, 4)
        + " ("
        + NumberText.of(Math.rint(100 * Decibels.ofGain(gain)) / 100, 5)
        + " dB)";
  }
}
