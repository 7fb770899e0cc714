package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Rounder;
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

  private final List<Wire> wires;
  private final LinearModel model;
  private final Interval[] ranges;

  /** What priming can load into a linear node's delays. Elsewhere it is clamped to the range. */
  private final Map<Integer, Interval> primed = new HashMap<>();

  Ranges(List<Wire> wires, LinearModel model, Map<Integer, Interval> linear, List<Prime> primes) {
    this.wires = wires;
    this.model = model;
    ranges = new Interval[wires.size()];
    Arrays.setAll(ranges, node -> linear.getOrDefault(node, ANY));
    Range input = Range.signed(((Op.Input) wires.get(0).op()).bits());
    for (Prime prime : primes) {
      int origin = model.origins().get(prime.delay()).node();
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
                fromOperands(node).hull(primed.getOrDefault(node, Interval.ZERO)));
      }
    }
    List<Node> nodes = new ArrayList<>();
    for (int node = 0; node < ranges.length; node++) {
      Wire wire = wires.get(node);
      Interval range = ranges[model.origins().get(node).node()];
      if (range.bits() > MAX_BITS || shiftsTooFar(wire.op())) {
        return Optional.empty();
      }
      nodes.add(
          new Node(wire.name(), wire.section(), wire.op(), wire.fractionBits(), range.toRange()));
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
    return sum + 2 < wires.size()
        && wires.get(sum + 1).op() instanceof Op.Round round
        && round.source() == sum
        && round.rounder() == Rounder.FLOOR
        && wires.get(sum + 2).op() instanceof Op.Wrap wrap
        && wrap.source() == sum + 1
        && round.shift() + wrap.bits() <= MAX_BITS;
  }

  private Interval fromOperands(int node) {
    Op op = wires.get(node).op();
    if (op instanceof Op.Input input) {
      return Interval.of(Range.signed(input.bits()));
    }
    if (op instanceof Op.Sum sum) {
      Interval total =
          sum.terms().stream()
              .map(term -> ranges[term.source()].times(term))
              .reduce(Interval.ZERO, Interval::plus);
      return total.bits() > MAX_BITS && isWrapped(node)
          ? Interval.of(Range.signed(MAX_BITS))
          : total;
    }
    if (op instanceof Op.Residue residue) {
      Op.Round round = (Op.Round) wires.get(residue.source()).op();
      return Interval.of(round.rounder().residue(round.shift()));
    }
    if (op instanceof Op.Delay) {
      return ranges[model.origins().get(node).node()];
    }
    Interval source = ranges[((Op.Unary) op).source()];
    if (op instanceof Op.Round round) {
      if (source.bits() > MAX_BITS) {
        return source;
      }
      return Interval.of(
          new Range(
              round.rounder().apply(source.min().longValueExact(), round.shift()),
              round.rounder().apply(source.max().longValueExact(), round.shift())));
    }
    int bits = Prover.limit(op).orElseThrow();
    Interval word = Interval.of(Range.signed(bits));
    return op instanceof Op.Wrap && source.bits() > bits ? word : source.intersect(word);
  }
}
