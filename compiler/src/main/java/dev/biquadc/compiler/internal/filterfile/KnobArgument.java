package dev.biquadc.compiler.internal.filterfile;

import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Excerpt;
import dev.biquadc.compiler.internal.io.Typography;
import dev.biquadc.core.Design;
import dev.biquadc.core.Knob;
import dev.biquadc.core.Tuning;
import dev.biquadc.core.spi.NumberText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;

/**
 * One {@code --knob NAME=VALUE}.
 *
 * @param index of the knob among those of the design
 * @param text what follows the equals sign
 */
public record KnobArgument(int index, Knob knob, String text) {
  /** The knobs of a design; none if it is fixed. */
  public static List<Knob> knobs(Design design) {
    return design.tuning().map(Tuning::knobs).orElse(List.of());
  }

  /**
   * Finds the knob of each argument.
   *
   * @throws InputException for one that names no knob, or the same knob as another
   */
  public static List<KnobArgument> parse(Design design, List<String> arguments) {
    List<Knob> knobs = knobs(design);
    List<String> names = knobs.stream().map(Knob::name).toList();
    List<KnobArgument> parsed = new ArrayList<>();
    for (String argument : arguments) {
      String source = "--knob " + Excerpt.of(argument);
      int equals = argument.indexOf('=');
      if (equals < 1 || argument.substring(equals + 1).isBlank()) {
        throw new InputException(source, "is not NAME=VALUE", "write it like centre=200");
      }
      String name = argument.substring(0, equals).strip();
      int index = names.indexOf(name);
      if (index < 0) {
        throw new InputException(
            source,
            "there is no knob " + Excerpt.of(name),
            names.isEmpty()
                ? "the filter has no [[knob]]"
                : "the knobs are " + String.join(", ", names));
      }
      if (parsed.stream().anyMatch(other -> other.index == index)) {
        throw new InputException(source, name + " is given twice", "keep one of the two");
      }
      parsed.add(new KnobArgument(index, knobs.get(index), argument.substring(equals + 1).strip()));
    }
    return parsed;
  }

  /** A knob's value as text gives it, such as -3 or 1.2 kHz; empty if it is none. */
  public static OptionalDouble value(String text) {
    try {
      return OptionalDouble.of(Frequency.hertz(Typography.plain(text)));
    } catch (BadValue e) {
      return OptionalDouble.empty();
    }
  }

  /** Whether it gives a value, and not the name of a file. */
  public boolean isValue() {
    return value(text).isPresent();
  }

  /**
   * The knob, starting at the position nearest to the value.
   *
   * @throws InputException if there is no value
   */
  public Knob turned() {
    double value =
        value(text)
            .orElseThrow(
                () ->
                    new InputException(
                        "--knob " + Excerpt.of(toString()),
                        Excerpt.of(text) + " is not a number",
                        "give a value such as "
                            + NumberText.of(knob.values().get(knob.initial()), 6)
                            + "; only run takes a file"));
    // Far outside the range, every distance would round to the same number.
    return knob.startingAt(
        Math.max(Collections.min(knob.values()), Math.min(Collections.max(knob.values()), value)));
  }

  @Override
  public String toString() {
    return knob.name() + "=" + text;
  }
}
