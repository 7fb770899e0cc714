package dev.biquadc.quantize.datapath;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A filter as a graph of integer operations. A step evaluates the nodes in order, from the input,
 * which is first, to the output clamp, which is last; then every delay takes its source's value at
 * once. No range is wider than 63 bits.
 *
 * <p>In floating point there are only the input, delays, constants and sums, of which the last is
 * the output. Ranges and binary points are all 0, and mean nothing.
 *
 * @param primes one for each delay
 */
public record Datapath(List<Node> nodes, List<Prime> primes, Numbers numbers) {
  public Datapath {
    nodes = List.copyOf(nodes);
    primes = List.copyOf(primes);
  }

  /** A datapath of integers. */
  public Datapath(List<Node> nodes, List<Prime> primes) {
    this(nodes, primes, Numbers.INTEGER);
  }

  public boolean isFloat() {
    return numbers != Numbers.INTEGER;
  }

  public Node node(int index) {
    return nodes.get(index);
  }

  public Op.Input input() {
    return (Op.Input) nodes.get(0).op();
  }

  /** The last node of a datapath of integers. */
  public Op.Clamp output() {
    return (Op.Clamp) nodes.get(nodes.size() - 1).op();
  }

  /** The number of sections. */
  public int sections() {
    return nodes.get(nodes.size() - 1).section() - 1;
  }

  /** The indices of the delays, in order. */
  public List<Integer> delays() {
    return IntStream.range(0, nodes.size())
        .filter(i -> node(i).op() instanceof Op.Delay)
        .boxed()
        .toList();
  }

  /** The node whose last value a delay holds. */
  public int source(int delay) {
    return ((Op.Delay) node(delay).op()).source();
  }

  /** The indices of the nodes that read one, in order. */
  public List<Integer> readers(int index) {
    return IntStream.range(0, nodes.size())
        .filter(i -> node(i).op().operands().contains(index))
        .boxed()
        .toList();
  }

  /** The width of the widest delay. */
  public int stateBits() {
    return delays().stream().mapToInt(i -> node(i).range().storedBits()).max().orElse(0);
  }

  /** The products a sample that are more than a shift. */
  public int multiplies() {
    int count = 0;
    for (Node node : nodes) {
      if (node.op() instanceof Op.Sum sum) {
        count += (int) sum.terms().stream().filter(Op.Term::multiplies).count();
      }
    }
    return count;
  }
}
