package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.datapath.Op;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.FieldElement;

/**
 * A datapath in real numbers, with nothing rounded or clamped. Rounding comes back as noise that is
 * added at a round node and taken off at its residue. The model does not depend on where the binary
 * points are, so one set of gains serves every scaling.
 *
 * @param rows for each node, what it is the sum of; the input, delays and residues have no links
 * @param origins for each node, the node that it delays and by how much; itself if it is no delay
 */
record LinearModel(List<List<Link>> rows, List<Link> origins) {
  /**
   * {@code weight} times the value that {@code node}, never a delay, had {@code lag} samples ago.
   */
  record Link(int node, int lag, double weight) {}

  static LinearModel of(List<Wire> wires) {
    List<List<Link>> rows = new ArrayList<>();
    List<Link> origins = new ArrayList<>();
    for (int i = 0; i < wires.size(); i++) {
      Wire wire = wires.get(i);
      List<Link> row = new ArrayList<>();
      if (wire.op() instanceof Op.Sum sum) {
        for (Op.Term term : sum.terms()) {
          int scale = term.shift() + wires.get(term.source()).fractionBits() - wire.fractionBits();
          row.add(link(wires, term.source(), Math.scalb((double) term.multiplier(), scale)));
        }
      } else if (wire.op() instanceof Op.Unary unary
          && !(unary instanceof Op.Delay || unary instanceof Op.Residue)) {
        row.add(link(wires, unary.source(), 1));
      }
      rows.add(row);
      origins.add(link(wires, i, 1));
    }
    return new LinearModel(rows, origins);
  }

  private static Link link(List<Wire> wires, int source, double weight) {
    int node = source;
    int lag = 0;
    while (wires.get(node).op() instanceof Op.Delay delay) {
      node = delay.source();
      lag++;
    }
    return new Link(node, lag, weight);
  }

  int size() {
    return rows.size();
  }

  /** The nodes that feed a node no later than themselves. Every loop passes through one. */
  int[] anchors() {
    return IntStream.range(0, size())
        .flatMap(i -> rows.get(i).stream().mapToInt(Link::node).filter(source -> source >= i))
        .filter(node -> !rows.get(node).isEmpty())
        .distinct()
        .sorted()
        .toArray();
  }

  /**
   * The gain from the input to every node at one frequency, by Gaussian elimination on sparse rows.
   * A pole at that frequency leaves no steady state; what lies behind it gets zero.
   *
   * @param gain a link's gain at that frequency
   */
  <T extends FieldElement<T>> List<T> solve(T one, Function<Link, T> gain) {
    T zero = one.getField().getZero();
    List<TreeMap<Integer, T>> equations = new ArrayList<>();
    for (int node = 0; node < size(); node++) {
      TreeMap<Integer, T> row = new TreeMap<>();
      rows.get(node).forEach(link -> row.merge(link.node(), gain.apply(link), T::add));
      for (Integer known = row.higherKey(0);
          known != null && known < node;
          known = row.higherKey(0)) {
        T weight = row.getOrDefault(known, zero);
        row.remove(known);
        equations.get(known).forEach((k, v) -> row.merge(k, v.multiply(weight), T::add));
      }
      T pivot = one.subtract(row.getOrDefault(node, zero));
      row.remove(node);
      if (pivot.equals(zero)) {
        row.clear();
      }
      row.replaceAll((k, v) -> v.divide(pivot));
      equations.add(row);
    }
    List<T> gains = new ArrayList<>(Collections.nCopies(size(), zero));
    gains.set(0, one);
    for (int node = size() - 1; node > 0; node--) {
      for (Map.Entry<Integer, T> term : equations.get(node).entrySet()) {
        gains.set(node, gains.get(node).add(term.getValue().multiply(gains.get(term.getKey()))));
      }
    }
    return gains;
  }

  /** Marks every node that the marked ones can affect. */
  void spread(BitSet marked) {
    int before;
    do {
      before = marked.cardinality();
      for (int i = 0; i < size(); i++) {
        if (rows.get(i).stream().anyMatch(link -> marked.get(link.node()))) {
          marked.set(i);
        }
      }
    } while (marked.cardinality() > before);
  }
}
