package dev.biquadc.core;

import dev.biquadc.core.spi.NumberText;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A design's knobs, and the design at each of their settings.
 *
 * @param designer from one value for each knob to the design there. It is called from several
 *     threads.
 */
public record Tuning(List<Knob> knobs, Function<List<Double>, Design> designer) {
  public Tuning {
    knobs = List.copyOf(knobs);
    if (knobs.stream()
            .map(knob -> knob.name().replace("_", "").toLowerCase(Locale.ROOT))
            .distinct()
            .count()
        < knobs.size()) {
      throw new SpecificationException(
          "knob.name", "two knobs have the same name, apart from case and _", "rename one");
    }
  }

  /** The position at which each knob starts. */
  public List<Integer> initial() {
    return knobs.stream().map(Knob::initial).toList();
  }

  /**
   * The design with each knob at a position.
   *
   * @throws SpecificationException that names the knobs' values, if there is no design there
   */
  public Design at(List<Integer> positions) {
    try {
      return designer.apply(
          IntStream.range(0, knobs.size())
              .mapToObj(i -> knobs.get(i).values().get(positions.get(i)))
              .toList());
    } catch (SpecificationException e) {
      throw new SpecificationException(
          e.problems().stream()
              .map(
                  problem ->
                      new SpecificationException.Problem(
                          "knob", describe(positions) + ", " + problem.message(), problem.hint()))
              .toList());
    }
  }

  /** Such as "at centre = 80". Knobs that are where they start are left out, unless all are. */
  public String describe(List<Integer> positions) {
    boolean moved = !positions.equals(initial());
    return IntStream.range(0, knobs.size())
        .filter(i -> !moved || positions.get(i) != knobs.get(i).initial())
        .mapToObj(
            i ->
                knobs.get(i).name()
                    + " = "
                    + NumberText.of(knobs.get(i).values().get(positions.get(i)), 6))
        .collect(Collectors.joining(", ", "at ", ""));
  }
}
