package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.Levels;
import dev.biquadc.quantize.Noise;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What is proved about a graph.
 *
 * @param datapath the graph with its ranges; empty if one of them is wider than 63 bits
 * @param excursions empty if the filter is unstable, or beyond what can be proved
 * @param overflowFree whether no clamp or wrap before the output's can ever act
 */
public record Analysis(
    List<Wire> wires,
    Optional<Datapath> datapath,
    Optional<Excursions> excursions,
    boolean overflowFree) {
  /** The node that the output clamps. */
  public int unclamped() {
    return ((Op.Clamp) wires.get(wires.size() - 1).op()).source();
  }

  /** A share of full scale, in output LSB. */
  public double lsb(double real) {
    return Math.scalb(real, wires.get(wires.size() - 1).fractionBits());
  }

  /**
   * The bound on the output's error while nothing overflows; infinite if there is none. Clamping
   * two values never moves them apart, so it holds through the output clamp.
   */
  public double errorLsb() {
    return excursions.map(e -> lsb(e.error(unclamped()))).orElse(Double.POSITIVE_INFINITY);
  }

  /** The share of full scale below which no input makes anything overflow. */
  public double safeLevel() {
    double level = excursions.isPresent() ? 1 : 0;
    for (int node = 0; node < wires.size() - 1 && level > 0 && !overflowFree; node++) {
      OptionalInt bits = Prover.limit(wires.get(node).op());
      if (bits.isPresent()) {
        level = Math.min(level, excursions.orElseThrow().safeLevel(node, bits.getAsInt()));
      }
    }
    return level;
  }

  /** The proved input levels. */
  public Levels levels() {
    if (excursions.isEmpty()) {
      return new Levels(0, 0);
    }
    double safe = safeLevel();
    int bits = ((Op.Clamp) wires.get(wires.size() - 1).op()).bits();
    return new Levels(safe, Math.min(safe, excursions.get().safeLevel(unclamped(), bits)));
  }

  /** The estimated round-off at the output, while nothing overflows. */
  public Optional<Noise> noise() {
    return excursions
        .map(e -> e.noise(unclamped()))
        .map(
            error ->
                new Noise(
                    lsb(Math.sqrt(error.variance())),
                    lsb(error.mean()),
                    -10 * StrictMath.log10(2 * error.variance())));
  }
}
