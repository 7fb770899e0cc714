package dev.biquadc.quantize.internal.behaviour;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A largest set of nodes that all feed one another.
 *
 * @param nodes in the order of the datapath
 */
record Loop(Datapath datapath, List<Integer> nodes) {
  static List<Loop> all(Datapath datapath) {
    int size = datapath.nodes().size();
    BitSet[] upstream = new BitSet[size];
    for (int node = 0; node < size; node++) {
      upstream[node] = new BitSet();
      datapath.node(node).op().operands().forEach(upstream[node]::set);
    }
    for (int via = 0; via < size; via++) {
      for (BitSet sources : upstream) {
        if (sources.get(via)) {
          sources.or(upstream[via]);
        }
      }
    }
    return IntStream.range(0, size)
        .mapToObj(
            node -> upstream[node].stream().filter(i -> upstream[i].get(node)).boxed().toList())
        .filter(nodes -> !nodes.isEmpty())
        .distinct()
        .map(nodes -> new Loop(datapath, nodes))
        .toList();
  }

  /** The nodes outside that it reads. */
  Stream<Integer> feeds() {
    return nodes.stream()
        .flatMap(node -> datapath.node(node).op().operands().stream())
        .filter(source -> !nodes.contains(source));
  }

  List<Integer> delays() {
    return nodes.stream().filter(node -> datapath.node(node).op() instanceof Op.Delay).toList();
  }

  /** The loop by itself, without its feeds, between an input and an output that do nothing. */
  Datapath alone() {
    List<Node> kept = new ArrayList<>(List.of(datapath.node(0)));
    for (int index : nodes) {
      Node node = datapath.node(index);
      kept.add(new Node(node.name(), 1, moved(node.op()), node.fractionBits(), node.range()));
    }
    kept.add(new Node("y", 2, new Op.Clamp(0, 2), 1, Range.signed(2)));
    return new Datapath(kept, List.of());
  }

  private Op moved(Op op) {
    if (op instanceof Op.Sum sum) {
      return new Op.Sum(
          sum.terms().stream()
              .filter(term -> nodes.contains(term.source()))
              .map(term -> new Op.Term(place(term.source()), term.multiplier(), term.shift()))
              .toList());
    }
    int source = place(((Op.Unary) op).source());
    if (op instanceof Op.Round round) {
      return new Op.Round(source, round.shift(), round.rounder());
    }
    if (op instanceof Op.Clamp clamp) {
      return new Op.Clamp(source, clamp.bits());
    }
    if (op instanceof Op.Wrap wrap) {
      return new Op.Wrap(source, wrap.bits());
    }
    return op instanceof Op.Residue ? new Op.Residue(source) : new Op.Delay(source);
  }

  private int place(int node) {
    return nodes.indexOf(node) + 1;
  }
}
