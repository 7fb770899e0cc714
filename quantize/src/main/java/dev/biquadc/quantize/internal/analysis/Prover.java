package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import dev.biquadc.quantize.datapath.Range;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Gives a graph its ranges. It remembers gains, so that trying another scaling costs little. */
public final class Prover {

  private final OptionalDouble decay;
  private final Map<LinearModel, Optional<Gains>> known = new HashMap<>();

  private Prover(OptionalDouble decay) {
    this.decay = decay;
  }

  /** For graphs whose every loop has passed the exact stability test: the proofs need that. */
  public static Prover ofStable(double poleRadius) {
    return new Prover(OptionalDouble.of(1 - poleRadius));
  }

  /** For any graph with a clamp or a wrap in every loop. Only those bound its ranges. */
  public static Prover ofClamped() {
    return new Prover(OptionalDouble.empty());
  }

  /** A floating-point graph, of which nothing is proved. */
  public static Analysis floating(List<Wire> wires, Numbers numbers) {
    List<Node> nodes =
        wires.stream()
            .map(w -> new Node(w.name(), w.section(), w.op(), 0, new Range(0, 0)))
            .toList();
    List<Prime> primes = new SteadyState(wires, LinearModel.of(wires)).primes(numbers);
    return new Analysis(
        wires, Optional.of(new Datapath(nodes, primes, numbers)), Optional.empty(), false);
  }

  /** The linear part of {@link #analyse}. */
  public Optional<Excursions> excursions(List<Wire> wires) {
    LinearModel model = LinearModel.of(wires);
    return excursions(wires, model, new SteadyState(wires, model));
  }

  private Optional<Excursions> excursions(List<Wire> wires, LinearModel model, SteadyState steady) {
    if (decay.isEmpty()) {
      return Optional.empty();
    }
    return known
        .computeIfAbsent(model, m -> Gains.of(m, decay.getAsDouble()))
        .map(gains -> new Excursions(wires, model, gains, steady.errors()));
  }

  public Analysis analyse(List<Wire> wires) {
    LinearModel model = LinearModel.of(wires);
    SteadyState steady = new SteadyState(wires, model);
    List<Prime> primes = steady.primes();
    Optional<Excursions> excursions = excursions(wires, model, steady);
    Map<Integer, Interval> linear = new HashMap<>();
    excursions.ifPresent(e -> linear.putAll(linearRanges(wires, model, e)));
    boolean overflowFree =
        IntStream.range(0, wires.size())
            .allMatch(node -> linear.containsKey(model.origins().get(node).node()));
    Optional<Datapath> datapath =
        new Ranges(wires, model, linear, primes).nodes().map(nodes -> new Datapath(nodes, primes));
    return new Analysis(wires, datapath, excursions, overflowFree);
  }

  /**
   * The ranges that the linear model gives, for the nodes where it holds. A limit whose operand is
   * always in range cannot be the first to act, so it never does; behind any other, the filter is
   * not linear.
   */
  private static Map<Integer, Interval> linearRanges(
      List<Wire> wires, LinearModel model, Excursions excursions) {
    Map<Integer, Interval> ranges = new HashMap<>();
    BitSet nonlinear = new BitSet();
    for (int node = 0; node < wires.size(); node++) {
      Wire wire = wires.get(node);
      if (wire.op() instanceof Op.Delay) {
        continue;
      }
      double low = -Math.scalb(excursions.reach(node, -1), wire.fractionBits());
      double high = Math.scalb(excursions.reach(node, 1), wire.fractionBits());
      if (!Double.isFinite(high - low)) {
        return Map.of();
      }
      Interval range = Interval.between(low, high);
      ranges.put(node, range);
      if (node < wires.size() - 1 && range.bits() > limit(wire.op()).orElse(Integer.MAX_VALUE)) {
        nonlinear.set(node);
      }
    }
    model.spread(nonlinear);
    nonlinear.stream().forEach(ranges::remove);
    return ranges;
  }

  /** The width that a clamp or a wrap keeps. */
  static OptionalInt limit(Op op) {
    if (op instanceof Op.Clamp clamp) {
      return OptionalInt.of(clamp.bits());
    }
    return op instanceof Op.Wrap wrap ? OptionalInt.of(wrap.bits()) : OptionalInt.empty();
  }
}
