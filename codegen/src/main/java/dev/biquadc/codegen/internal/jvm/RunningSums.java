package dev.biquadc.codegen.internal.jvm;

import dev.biquadc.codegen.internal.CodeLine;
import dev.biquadc.codegen.internal.LoopPass;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The locals of a pass. Where a numerator is 1, 2, 1 or 1, -2, 1, the loop keeps the sum or the
 * difference of the last two samples in place of the older one: the numerator is then two such
 * pairs, one of which is known. Sums are exact, so no bit changes.
 */
final class RunningSums {
  private final Datapath datapath;
  private final JavaStatements fields;
  private final JavaStatements locals;

  /** For each older delay that is replaced, its sign in the pair. */
  private final Map<Integer, Long> signs = new HashMap<>();

  RunningSums(Datapath datapath, LoopPass pass) {
    this.datapath = datapath;
    for (int older : pass.updates()) {
      int newer = datapath.source(older);
      if (datapath.node(newer).op() instanceof Op.Delay head
          && datapath.readers(older).stream()
              .allMatch(reader -> datapath.node(reader).op() instanceof Op.Sum)
          && head.source() == datapath.origin(newer)) {
        for (long sign : List.of(1L, -1L)) {
          Op fold =
              new Op.Sum(
                  List.of(
                      new Op.Term(head.source(), 1, 0),
                      new Op.Term(newer, sign, 1),
                      new Op.Term(older, 1, 0)));
          if (datapath.nodes().stream().anyMatch(node -> node.op().equals(fold))) {
            signs.put(older, sign);
          }
        }
      }
    }
    fields = new JavaStatements(datapath);
    locals =
        new JavaStatements(
            new Datapath(
                IntStream.range(0, datapath.size()).mapToObj(this::rewritten).toList(), List.of()));
  }

  private Node rewritten(int index) {
    Node node = datapath.node(index);
    String name =
        signs.containsKey(index) ? node.name().replaceFirst("_z2$", "_pair") : node.name();
    if (!(node.op() instanceof Op.Sum sum)) {
      return new Node(name, node.section(), node.op(), node.fractionBits(), node.range());
    }
    Map<Integer, Long> weights = new LinkedHashMap<>();
    for (Op.Term term : sum.terms()) {
      long weight = (term.multiplier() << term.shift()) * signs.getOrDefault(term.source(), 1L);
      weights.merge(term.source(), weight, Long::sum);
      if (signs.containsKey(term.source())) {
        weights.merge(datapath.source(term.source()), -weight, Long::sum);
      }
    }
    List<Op.Term> terms = new ArrayList<>();
    weights.forEach(
        (operand, weight) -> {
          int zeros = Long.numberOfTrailingZeros(weight);
          if (weight != 0) {
            terms.add(new Op.Term(operand, weight >> zeros, zeros));
          }
        });
    // The next sample waits for the product of the newest output, so that is added last.
    terms.sort(Comparator.comparing(term -> term.multiplies() && isNewest(term.source(), index)));
    return new Node(name, node.section(), new Op.Sum(terms), node.fractionBits(), node.range());
  }

  private boolean isNewest(int operand, int sum) {
    return datapath.node(operand).op() instanceof Op.Delay delay
        && delay.source() > sum
        && signs.keySet().stream().noneMatch(older -> datapath.source(older) == operand);
  }

  /** The statements of the nodes, in terms of these locals. */
  JavaStatements statements() {
    return locals;
  }

  CodeLine load(int delay) {
    return locals.declare(
        delay,
        (signs.containsKey(delay)
                ? "this." + fields.name(datapath.source(delay)) + operator(delay)
                : "")
            + "this."
            + fields.name(delay));
  }

  CodeLine update(int delay) {
    return signs.containsKey(delay)
        ? CodeLine.of(
            locals.name(delay)
                + " = "
                + locals.name(datapath.source(datapath.source(delay)))
                + operator(delay)
                + locals.name(datapath.source(delay))
                + ";")
        : locals.update(delay);
  }

  CodeLine store(int delay) {
    String value = locals.name(delay);
    if (signs.containsKey(delay)) {
      String newer = locals.name(datapath.source(delay));
      value = operator(delay).contains("+") ? value + " - " + newer : newer + " - " + value;
    }
    return CodeLine.of("this." + fields.name(delay) + " = " + value + ";");
  }

  private String operator(int delay) {
    return signs.getOrDefault(delay, 1L) > 0 ? " + " : " - ";
  }
}
