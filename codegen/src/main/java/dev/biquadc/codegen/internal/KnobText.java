package dev.biquadc.codegen.internal;

import dev.biquadc.core.Knob;
import dev.biquadc.core.spi.NumberText;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What generated code calls a knob, and says of it. */
public final class KnobText {
  private static final int DIGITS = 12;

  private KnobText() {}

  /**
   * The start of the names of a knob's constants. A design's knobs differ in more than case and
   * underscores.
   */
  public static String constant(Knob knob) {
    return knob.name().toUpperCase(Locale.ROOT);
  }

  /** Its range and its start, for the banner. */
  static String summary(Knob knob, int start) {
    return knob.name()
        + ": "
        + knob.size()
        + " positions, from "
        + value(knob, 0)
        + " to "
        + value(knob, knob.size() - 1)
        + "; it starts at position "
        + start
        + ", which is "
        + value(knob, start);
  }

  /** The lines of a comment on how to find the position of a value. */
  public static List<String> positions(Knob knob) {
    int steps = knob.size() - 1;
    String from = value(knob, 0);
    String ends = "Position 0 is " + from + " and position " + steps + " is " + value(knob, steps);
    double first = knob.values().get(0);
    double last = knob.values().get(steps);
    return switch (knob.scale()) {
      case LINEAR ->
          List.of(
              ends + ", in equal steps:",
              "position = round((value "
                  + (first < 0 ? "+ " : "- ")
                  + NumberText.of(Math.abs(first), DIGITS)
                  + ") * "
                  + steps
                  + ".0 / "
                  + NumberText.of(last - first, DIGITS)
                  + ").");
      case LOG ->
          List.of(
              ends + ", in equal ratios:",
              "position = round(log((double) value / "
                  + from
                  + ") * "
                  + NumberText.of(steps / StrictMath.log(last / first), DIGITS)
                  + ").");
      case LIST ->
          Stream.concat(
                  Stream.of("The positions and their values are:"),
                  CodeLine.rows(
                      IntStream.rangeClosed(0, steps)
                          .mapToObj(i -> i + ": " + value(knob, i))
                          .toList(),
                      4,
                      "; ")
                      .stream())
              .toList();
    };
  }

  private static String value(Knob knob, int position) {
    return NumberText.of(knob.values().get(position), DIGITS);
  }
}
