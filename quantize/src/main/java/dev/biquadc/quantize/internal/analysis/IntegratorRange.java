package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The range of a controller's integrator, for every input and saturation included.
 *
 * <p>The level that its anti-windup reads is the integrator, plus the step, plus a rest. So
 * whenever the integrator rises, it ends at most at the upper limit less the rest; and likewise
 * when it falls. Otherwise it keeps a value that it had: 0, or one that was preloaded.
 */
final class IntegratorRange {
  private IntegratorRange() {}

  /** Empty if the graph is not of that shape, or if anything but the input reaches the step. */
  static Optional<Interval> of(Datapath graph, IntFunction<Interval> ranges) {
    int delay = graph.integrator().orElseThrow();
    List<Op.Term> update = new ArrayList<>(graph.terms(graph.source(delay)));
    if (!update.remove(once(delay))
        || update.size() != 1
        || !update.get(0).equals(once(update.get(0).source()))
        || !(graph.node(update.get(0).source()).op() instanceof Op.AntiWindup guard)) {
      return Optional.empty();
    }
    List<Op.Term> rest = new ArrayList<>(graph.terms(guard.level()));
    boolean exact =
        graph.node(guard.step()).op() instanceof Op.Sum step
            && step.operands().stream()
                .allMatch(
                    operand ->
                        graph.origin(
                                graph.node(operand).op() instanceof Op.Product product
                                    ? product.signal()
                                    : operand)
                            == graph.inputNode());
    if (!exact || !rest.remove(once(delay)) || !rest.remove(once(guard.step()))) {
      return Optional.empty();
    }
    Interval others =
        rest.stream()
            .map(term -> ranges.apply(term.source()).times(term))
            .reduce(Interval.ZERO, Interval::plus);
    int shift = graph.node(delay).fractionBits() - graph.node(graph.outputNode()).fractionBits();
    Interval preloaded = Interval.of(graph.output().limits()).times(new Op.Term(delay, 1, shift));
    Interval limits = Interval.of(guard.limits());
    return Optional.of(
        new Interval(limits.min().subtract(others.max()), limits.max().subtract(others.min()))
            .hull(preloaded));
  }

  private static Op.Term once(int node) {
    return new Op.Term(node, 1, 0);
  }
}
