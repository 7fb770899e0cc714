package dev.biquadc.compiler.internal.filterfile;

import dev.biquadc.core.Plant;
import dev.biquadc.core.Zpk;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Reads [plant]. */
final class PlantTable {
  static final Key<Double> DELAY =
      new Key<>(
          "delay",
          ValueType.NUMBER,
          "the samples of delay, whole or not, on top of the zero-order hold");
  static final Key<Double> MIN_PHASE_MARGIN_DEG =
      new Key<>(
          "min_phase_margin_deg", ValueType.NUMBER, "the least phase margin that passes the check");
  static final Key<Double> MIN_GAIN_MARGIN_DB =
      new Key<>(
          "min_gain_margin_db",
          ValueType.NUMBER,
          "the least gain margin, up or down, that passes the check");
  static final List<Key<?>> KEYS =
      List.of(
          AnalogTable.NUMERATOR,
          AnalogTable.DENOMINATOR,
          CoefficientsTable.ZEROS,
          CoefficientsTable.POLES,
          CoefficientsTable.GAIN,
          DELAY,
          MIN_PHASE_MARGIN_DEG,
          MIN_GAIN_MARGIN_DB);

  private PlantTable() {}

  /** The result means nothing if any error was reported. */
  static Plant read(TableReader table) {
    // With a stand-in for a bad function, the other keys are still judged.
    Plant plant =
        table
            .attempt(AnalogTable.function(table, Plant::ofRoots, Plant::ofPolynomials))
            .orElseGet(() -> Plant.ofRoots(new Zpk(List.of(), List.of(), 1)));
    plant = with(table, DELAY, plant, Plant::delaySamples);
    plant = with(table, MIN_PHASE_MARGIN_DEG, plant, Plant::minPhaseMarginDeg);
    plant = with(table, MIN_GAIN_MARGIN_DB, plant, Plant::minGainMarginDb);
    table.finish(Optional.of("this form of plant"));
    return plant;
  }

  private static Plant with(
      TableReader table, Key<Double> key, Plant plant, BiFunction<Plant, Double, Plant> setter) {
    return table
        .get(key)
        .flatMap(value -> table.attempt(() -> setter.apply(plant, value)))
        .orElse(plant);
  }
}
