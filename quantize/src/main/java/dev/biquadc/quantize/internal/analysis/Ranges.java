package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Rounder;
import dev.biquadc.quantize.internal.response.LinearModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Interval arithmetic, narrowed by the linear ranges where there are any. */
final class Ranges {
  private static final int MAX_BITS = 63;
  private static final Interval ANY = Interval.between(-Double.MAX_VALUE, Double.MAX_VALUE);

  private final Datapath graph;
  private final LinearModel model;
  private final Interval[] ranges;

  /** What priming can load into a linear node's delays. Elsewhere it is clamped to the range. */
  private final Map<Integer, Interval> primed = new HashMap<>();

  Ranges(Datapath graph, LinearModel model, Map<Integer, Interval> linear, List<Prime> primes) {
    this.graph = graph;
    this.model = model;
    ranges = new Interval[graph.size()];
    Arrays.setAll(ranges, node -> linear.getOrDefault(node, ANY));
    Range input = Range.signed(graph.input().bits());
    for (Prime prime : primes) {
      int origin = graph.origin(prime.delay());
      if (linear.containsKey(origin)) {
        primed.put(origin, Interval.of(prime.over(input)));
      }
    }
  }

  /** Each pass is sound by itself; the later ones carry what the first learnt round the loops. */
  Optional<List<Node>> nodes() {
    for (int pass = 0; pass < 4; pass++) {
      for (int node = 0; node < ranges.length; node++) {
        ranges[node] =
            ranges[node].intersect(
                graph
                    .node(node)
                    .op()
                    .accept(new FromOperands(node))
                    .hull(primed.getOrDefault(node, Interval.ZERO)));
      }
    }
    List<Node> nodes = new ArrayList<>();
    for (int node = 0; node < ranges.length; node++) {
      Node wire = graph.node(node);
      Interval range = ranges[graph.origin(node)];
      if (range.bits() > MAX_BITS || shiftsTooFar(wire.op())) {
        return Optional.empty();
      }
      nodes.add(wire.withRange(range.toRange()));
    }
    return Optional.of(nodes);
  }

  private static boolean shiftsTooFar(Op op) {
    if (op instanceof Op.Round round) {
      return round.shift() >= MAX_BITS;
    }
    return op instanceof Op.Sum sum
        && sum.terms().stream()
            .anyMatch(t -> new Range(0, Math.abs(t.multiplier())).bits() + t.shift() > MAX_BITS);
  }

  /** Whether a sum is truncated and wrapped, so that its top bits cannot matter. */
  private boolean isWrapped(int sum) {
    return sum + 2 < graph.size()
        && graph.node(sum + 1).op() instanceof Op.Round round
        && round.source() == sum
        && round.rounder() == Rounder.FLOOR
        && graph.node(sum + 2).op() instanceof Op.Wrap wrap
        && wrap.source() == sum + 1
        && round.shift() + wrap.bits() <= MAX_BITS;
  }

  /** What an operation can give, for operands in their present ranges. */
  private final class FromOperands implements Op.Visitor<Interval> {
    private final int node;

    FromOperands(int node) {
      this.node = node;
    }

    @Override
    public Interval input(Op.Input input) {
      return Interval.of(Range.signed(input.bits()));
    }

    @Override
    public Interval constant(Op.Constant constant) {
      throw new IllegalArgumentException("a datapath of integers has no " + constant);
    }

    @Override
    public Interval delay(Op.Delay delay) {
      return ranges[graph.origin(node)];
    }

    @Override
    public Interval sum(Op.Sum sum) {
      Interval total =
          sum.terms().stream()
              .map(term -> ranges[term.source()].times(term))
              .reduce(Interval.ZERO, Interval::plus);
      return total.bits() > MAX_BITS && isWrapped(node)
          ? Interval.of(Range.signed(MAX_BITS))
          : total;
    }

    @Override
    public Interval round(Op.Round round) {
      Interval source = ranges[round.source()];
      return source.bits() > MAX_BITS
          ? source
          : Interval.of(
              new Range(
                  round.rounder().apply(source.min().longValueExact(), round.shift()),
                  round.rounder().apply(source.max().longValueExact(), round.shift())));
    }

    @Override
    public Interval residue(Op.Residue residue) {
      Op.Round round = graph.rounding(residue);
      return Interval.of(round.rounder().residue(round.shift()));
    }

    @Override
    public Interval clamp(Op.Clamp clamp) {
      return ranges[clamp.source()].intersect(Interval.of(Range.signed(clamp.bits())));
    }

    @Override
    public Interval wrap(Op.Wrap wrap) {
      Interval source = ranges[wrap.source()];
      return source.bits() > wrap.bits() ? Interval.of(Range.signed(wrap.bits())) : source;
    }
  }
}
