package dev.biquadc.core;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A value of a design that can be changed at run time, in steps.
 *
 * @param values one for each position, from position 0
 * @param scale how they are spaced, which tells firmware how to find the position of a value
 * @param initial the position at which the filter starts
 * @param stages the entries of the design that it moves, from 0
 */
public record Knob(
    String name, List<Double> values, Scale scale, int initial, List<Integer> stages) {
  /** The most positions: generated code takes one as a 16-bit number. */
  public static final int MAX_POSITIONS = 1 << 16;

  /** How a knob's values are spaced. */
  public enum Scale {
    LINEAR,
    LOG,
    LIST
  }

  public Knob {
    values = List.copyOf(values);
    stages = stages.stream().distinct().sorted().toList();
    if (!name.matches("[A-Za-z][A-Za-z0-9_]*")) {
      throw new SpecificationException(
          "name",
          "a knob's name must be a letter, and then letters, digits or _",
          "it becomes part of a function's name");
    }
    if (values.size() < 2
        || values.size() > MAX_POSITIONS
        || !values.stream().allMatch(Double::isFinite)) {
      throw new SpecificationException(
          "values", "a knob needs from 2 to " + MAX_POSITIONS + " finite values", "");
    }
    Objects.checkIndex(initial, values.size());
  }

  /**
   * Positions 0 to {@code steps}, evenly spaced on a linear or a logarithmic scale. It moves the
   * first entry.
   */
  public static Knob of(String name, double from, double to, int steps, Scale scale) {
    if (steps < 1 || steps >= MAX_POSITIONS) {
      throw new SpecificationException(
          "steps",
          "steps = " + steps + " is out of range",
          "give a number from 1 to " + (MAX_POSITIONS - 1));
    }
    if (from == to) {
      throw new SpecificationException(
          "to",
          "from and to are equal, so the knob changes nothing",
          "give the two ends of its range");
    }
    if (scale == Scale.LOG && !(from * to > 0)) {
      throw new SpecificationException(
          "scale", "a log scale cannot reach or cross 0", "use scale = \"linear\"");
    }
    List<Double> values =
        IntStream.rangeClosed(0, steps)
            .mapToObj(
                i ->
                    i == steps
                        ? to
                        : scale == Scale.LOG
                            ? from * StrictMath.pow(to / from, (double) i / steps)
                            : from + (to - from) * i / steps)
            .toList();
    return new Knob(name, values, scale, 0, List.of(0));
  }

  /** One position for each value. It moves the first entry. */
  public static Knob of(String name, List<Double> values) {
    return new Knob(name, values, Scale.LIST, 0, List.of(0));
  }

  /** This knob, starting at the position nearest to a value. */
  public Knob startingAt(double value) {
    return new Knob(name, values, scale, nearest(value), stages);
  }

  /** This knob, moving these entries of the design. */
  public Knob moving(List<Integer> others) {
    return new Knob(name, values, scale, initial, others);
  }

  /** The number of positions. */
  public int size() {
    return values.size();
  }

  /** The position whose value is nearest; the first, on a tie. */
  public int nearest(double value) {
    int best = 0;
    for (int i = 1; i < size(); i++) {
      best = Math.abs(values.get(i) - value) < Math.abs(values.get(best) - value) ? i : best;
    }
    return best;
  }
}
