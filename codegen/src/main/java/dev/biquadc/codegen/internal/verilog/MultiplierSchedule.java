package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The clock at which each product goes into the one multiplier. Its operands are registered, then
 * the product, then the total, so a sum can be read three clocks after its last term.
 */
final class MultiplierSchedule {
  static final int TO_PRODUCT = 2;
  static final int TO_TOTAL = 3;

  /**
   * A term, and the step in which it is fetched.
   *
   * @param product the term's source, if the multiplier takes that as its two factors
   */
  record Slot(int step, int sum, Op.Term term, Optional<Op.Product> product) {
    /** The node that goes into the operand's register. */
    int operand() {
      return product.map(Op.Product::signal).orElse(term.source());
    }
  }

  private final Datapath datapath;
  private final List<Slot> slots = new ArrayList<>();

  /** The first step in which each node can be read. */
  private final int[] ready;

  MultiplierSchedule(Datapath datapath) {
    this.datapath = datapath;
    ready = new int[datapath.size()];
    int step = 0;
    for (int index = 0; index < ready.length; index++) {
      Node node = datapath.node(index);
      ready[index] =
          node.isDelay()
              ? 1
              : node.op().operands().stream().mapToInt(operand -> ready[operand]).max().orElse(1);
      if (isMultiplied(index)) {
        List<Op.Term> terms =
            node.op() instanceof Op.Product
                ? List.of(new Op.Term(index, 1, 0))
                : datapath.terms(index);
        for (Op.Term term :
            terms.stream().sorted(Comparator.comparingInt(t -> ready[t.source()])).toList()) {
          step = Math.max(step + 1, ready[term.source()]);
          Optional<Op.Product> product =
              term.source() == index || isAccumulated(term.source())
                  ? Optional.of((Op.Product) datapath.node(term.source()).op())
                  : Optional.empty();
          slots.add(new Slot(step, index, term, product));
        }
        ready[index] = step + TO_TOTAL + 1;
      }
    }
  }

  /** Whether a node is a sum that needs the multiplier. A product that is kept is a sum of one. */
  boolean isMultiplied(int node) {
    return datapath.node(node).op() instanceof Op.Product
        ? !isAccumulated(node)
        : datapath.terms(node).stream()
            .anyMatch(term -> term.multiplies() || isAccumulated(term.source()));
  }

  /** Whether a node is a product that sums only add or subtract, so that it needs no register. */
  boolean isAccumulated(int node) {
    return datapath.node(node).op() instanceof Op.Product
        && datapath.readers(node).stream()
            .allMatch(
                reader ->
                    datapath.node(reader).op() instanceof Op.Sum sum
                        && sum.terms().stream()
                            .noneMatch(term -> term.source() == node && term.multiplies()));
  }

  /** The multiplied sum that a node is, or only rounds or clamps; negative if there is none. */
  int total(int node) {
    Op op = datapath.node(node).op();
    return isMultiplied(node)
        ? node
        : op instanceof Op.Unary unary && !datapath.node(node).isDelay()
            ? total(unary.source())
            : -1;
  }

  List<Slot> slots() {
    return slots;
  }

  /** The one step in which the accumulator holds a sum. */
  int complete(int sum) {
    return ready[sum] - 1;
  }

  /** The step in which every node can be read. */
  int last() {
    return Arrays.stream(ready).max().orElseThrow();
  }
}
