package dev.biquadc.codegen.internal.jvm;

import com.palantir.javapoet.CodeBlock;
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
      if (datapath.lag(older) == 2
          && datapath.readers(older).stream()
              .noneMatch(reader -> datapath.terms(reader).isEmpty())) {
        for (long sign : List.of(1L, -1L)) {
          Op fold =
              new Op.Sum(
                  List.of(
                      new Op.Term(datapath.origin(older), 1, 0),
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
            datapath.with(
                IntStream.range(0, datapath.size()).mapToObj(this::rewritten).toList(), List.of()));
  }

  private Node rewritten(int index) {
    Node node = datapath.node(index);
    if (signs.containsKey(index)) {
      String name = datapath.node(datapath.origin(index)).name() + "_pair";
      return new Node(name, node.section(), node.op(), node.fractionBits(), node.range());
    }
    if (datapath.terms(index).isEmpty()) {
      return node;
    }
    Map<Integer, Long> weights = new LinkedHashMap<>();
    for (Op.Term term : datapath.terms(index)) {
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
    return node.withOp(new Op.Sum(terms));
  }

  private boolean isNewest(int operand, int sum) {
    return datapath.node(operand).isDelay()
        && datapath.source(operand) > sum
        && signs.keySet().stream().noneMatch(older -> datapath.source(older) == operand);
  }

  /** The statements of the nodes, in terms of these locals. */
  JavaStatements statements() {
    return locals;
  }

  /** Declares the local of a delay. */
  CodeBlock load(int delay) {
    CodeBlock field = CodeBlock.of("this.$N", fields.name(delay));
    return locals.declare(
        delay,
        signs.containsKey(delay)
            ? CodeBlock.of(
                "this.$N $L $L", fields.name(datapath.source(delay)), operator(delay), field)
            : field);
  }

  /** The assignment that moves the local of a delay on by one sample. */
  CodeBlock update(int delay) {
    return signs.containsKey(delay)
        ? CodeBlock.of(
            "$N = $N $L $N",
            locals.name(delay),
            locals.name(datapath.origin(delay)),
            operator(delay),
            locals.name(datapath.source(delay)))
        : locals.update(delay);
  }

  /** The assignment that puts a delay back in its field. */
  CodeBlock store(int delay) {
    String local = locals.name(delay);
    if (!signs.containsKey(delay)) {
      return CodeBlock.of("this.$N = $N", fields.name(delay), local);
    }
    String newer = locals.name(datapath.source(delay));
    return CodeBlock.of(
        "this.$N = $N - $N",
        fields.name(delay),
        isSum(delay) ? local : newer,
        isSum(delay) ? newer : local);
  }

  private boolean isSum(int delay) {
    return signs.getOrDefault(delay, 1L) > 0;
  }

  private String operator(int delay) {
    return isSum(delay) ? "+" : "-";
  }
}
