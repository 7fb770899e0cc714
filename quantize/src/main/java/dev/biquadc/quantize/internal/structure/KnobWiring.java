package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.datapath.Knobs;
import dev.biquadc.quantize.datapath.Op;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which coefficients of a realization come from tables.
 *
 * @param columns for each section that moves, from 1, its coefficients by name
 * @param headroom if positive, each moving section but the first takes its input clamped to this
 */
public record KnobWiring(
    Knobs knobs, Map<Integer, Map<String, Op.Coefficient>> columns, double headroom) {
  /** That of a fixed filter. */
  public static final KnobWiring NONE = new KnobWiring(Knobs.NONE, Map.of(), 0);

  boolean clampsBefore(int section) {
    return headroom > 0
        && columns.containsKey(section)
        && columns.keySet().stream().anyMatch(other -> other < section);
  }

  /** The tables can be large, and seldom tell two wirings apart when the rest does not. */
  @Override
  public int hashCode() {
    return columns.hashCode();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KnobWiring that
        && knobs.equals(that.knobs)
        && columns.equals(that.columns)
        && headroom == that.headroom;
  }
}
