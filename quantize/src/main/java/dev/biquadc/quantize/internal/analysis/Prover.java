package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import dev.biquadc.quantize.internal.response.GraphTransfer;
import dev.biquadc.quantize.internal.response.LinearModel;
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
  private final Map<LinearModel, Optional<L1Norms>> known = new HashMap<>();

  private Prover(OptionalDouble decay) {
    this.decay = decay;
  }

  /** For graphs with about this largest pole radius, which sets the effort and nothing else. */
  public static Prover of(double poleRadius) {
    return new Prover(OptionalDouble.of(1 - poleRadius));
  }

  /** For any graph with a clamp or a wrap in every loop. Only those bound its ranges. */
  public static Prover ofClamped() {
    return new Prover(OptionalDouble.empty());
  }

  /** A floating-point graph, of which nothing is proved. */
  public static Analysis floating(Datapath graph) {
    List<Prime> primes = new SteadyState(graph, LinearModel.of(graph)).primes(graph.numbers());
    return new Analysis(
        graph, Optional.of(graph.with(graph.nodes(), primes)), Optional.empty(), false);
  }

  /** The linear part of {@link #analyse}. */
  public Optional<NodeBounds> bounds(Datapath graph) {
    LinearModel model = LinearModel.of(graph);
    return bounds(graph, model, new SteadyState(graph, model));
  }

  private Optional<NodeBounds> bounds(Datapath graph, LinearModel model, SteadyState steady) {
    if (decay.isEmpty()) {
      return Optional.empty();
    }
    return known
        .computeIfAbsent(
            model,
            m ->
                GraphTransfer.of(graph).isStable()
                    ? L1Norms.of(m, decay.getAsDouble())
                    : Optional.empty())
        .map(gains -> new NodeBounds(graph, model, gains, steady.errors()));
  }

  public Analysis analyse(Datapath graph) {
    LinearModel model = LinearModel.of(graph);
    SteadyState steady = new SteadyState(graph, model);
    List<Prime> primes = steady.primes();
    Optional<NodeBounds> bounds = bounds(graph, model, steady);
    Map<Integer, Interval> linear = new HashMap<>();
    bounds.ifPresent(e -> linear.putAll(linearRanges(graph, model, e)));
    boolean overflowFree =
        IntStream.range(0, graph.size()).allMatch(node -> linear.containsKey(graph.origin(node)));
    Optional<Datapath> datapath =
        new Ranges(graph, model, linear, primes).nodes().map(nodes -> graph.with(nodes, primes));
    return new Analysis(graph, datapath, bounds, overflowFree);
  }

  /**
   * The ranges that the linear model gives, for the nodes where it holds. A limit whose operand is
   * always in range cannot be the first to act, so it never does; behind any other, the filter is
   * not linear.
   */
  private static Map<Integer, Interval> linearRanges(
      Datapath graph, LinearModel model, NodeBounds bounds) {
    Map<Integer, Interval> ranges = new HashMap<>();
    BitSet nonlinear = new BitSet();
    for (int node = 0; node < graph.size(); node++) {
      Node wire = graph.node(node);
      if (wire.isDelay()) {
        continue;
      }
      double low = -Math.scalb(bounds.reach(node, -1), wire.fractionBits());
      double high = Math.scalb(bounds.reach(node, 1), wire.fractionBits());
      if (!Double.isFinite(high - low)) {
        return Map.of();
      }
      Interval range = Interval.between(low, high);
      ranges.put(node, range);
      if (node != graph.outputNode() && range.bits() > limit(wire.op()).orElse(Integer.MAX_VALUE)) {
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
