package dev.biquadc.cli;

import com.google.gson.JsonObject;
import dev.biquadc.compiler.FilterFile;
import dev.biquadc.compiler.Reading;
import java.util.List;
import java.util.stream.Collectors;

/** How a coefficient file was read, for a person and as JSON. */
final class ReadingText {
  private static final int MOST_POINTS = 8;

  private ReadingText() {}

  /** Two lines for each file, each starting with {@code indent}. */
  static String of(FilterFile filter, String indent) {
    StringBuilder text = new StringBuilder();
    for (Reading reading : filter.readings()) {
      List<Double> points = reading.halfPowerHz();
      text.append(
          indent
              + reading.file()
              + " read as "
              + reading.layout()
              + ": "
              + reading.description()
              + "\n");
      text.append(
          indent
              + "  DC gain "
              + gain(reading.dcGain())
              + ", peak gain "
              + gain(reading.peakGain())
              + " at "
              + Figures.rounded(reading.peakHz(), 4)
              + " Hz, ");
      text.append(
          points.isEmpty()
              ? "no -3 dB point"
              : points.stream()
                  .limit(MOST_POINTS)
                  .map(hz -> Figures.rounded(hz, 5))
                  .collect(
                      Collectors.joining(
                          ", ", "-3 dB at ", points.size() > MOST_POINTS ? ", ... Hz" : " Hz")));
      text.append('\n');
    }
    return text.toString();
  }

  private static String gain(double gain) {
    return Figures.rounded(gain, 4)
        + " ("
        + Figures.rounded(Math.rint(2000 * StrictMath.log10(gain)) / 100, 5)
        + " dB)";
  }

  static JsonObject json(Reading reading) {
    JsonObject json = new JsonObject();
    json.addProperty("file", reading.file().toString());
    json.addProperty("layout", reading.layout());
    json.add("dc_gain", Json.number(reading.dcGain()));
    json.add("peak_gain", Json.number(reading.peakGain()));
    json.add("peak_hz", Json.number(reading.peakHz()));
    json.add("half_power_hz", Json.array(reading.halfPowerHz(), Json::number));
    return json;
  }
}
