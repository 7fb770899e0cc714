package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Pass;
import dev.biquadc.codegen.internal.Step;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.spi.Processor;
import dev.biquadc.quantize.spi.SumForm;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Groups steps into passes whose states and constants fit a core's registers. */
final class Passes {
  /** Two pointers, a sample and a sum of up to two words. */
  private static final int WORKING_REGISTERS = 5;

  private Passes() {}

  /** As many steps in each as the core has registers for. */
  static List<Pass> of(List<Step> steps, Processor core) {
    Datapath datapath = steps.get(0).datapath();
    int registers =
        !datapath.isFloat()
            ? core.registers()
            : datapath.numbers() == Numbers.FLOAT32 ? core.floatRegisters() : 0;
    List<Pass> passes = new ArrayList<>();
    int first = 0;
    for (int next = 1; next < steps.size() && registers > 0; next++) {
      boolean oneWord = datapath.node(steps.get(next).input()).range().bits() <= 32;
      if (oneWord && registers(new Pass(steps.subList(first, next + 1)), core) > registers) {
        passes.add(new Pass(steps.subList(first, next)));
        first = next;
      }
    }
    passes.add(new Pass(steps.subList(first, steps.size())));
    return passes;
  }

  private static int registers(Pass pass, Processor core) {
    Datapath datapath = pass.last().datapath();
    List<Integer> nodes = pass.steps().stream().flatMap(step -> step.evaluated().stream()).toList();
    long constants =
        datapath.isFloat()
            ? nodes.stream()
                .map(node -> datapath.node(node).op())
                .flatMap(Passes::floats)
                .filter(k -> Math.abs(k) != 1)
                .distinct()
                .count()
            : nodes.stream()
                .filter(node -> datapath.node(node).op() instanceof Op.Sum)
                .mapToInt(sum -> SumForm.of(datapath, sum, core).constants())
                .sum();
    return pass.delays().size() + (int) constants + WORKING_REGISTERS;
  }

  private static Stream<Double> floats(Op op) {
    return op instanceof Op.Sum sum
        ? sum.terms().stream().map(Op.Term::factor)
        : op instanceof Op.Constant constant ? Stream.of(constant.value()) : Stream.empty();
  }
}
