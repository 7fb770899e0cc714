package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.DatapathSegment;
import dev.biquadc.codegen.internal.LoopPass;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.spi.Processor;
import dev.biquadc.quantize.spi.SumForm;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Groups segments into passes whose states and constants fit a core's registers. */
final class PassPlanner {
  /** Two pointers, a sample and a sum of up to two words. */
  private static final int WORKING_REGISTERS = 5;

  private PassPlanner() {}

  /** As many segments in each as the core has registers for. */
  static List<LoopPass> of(List<DatapathSegment> segments, Processor core) {
    Datapath datapath = segments.get(0).datapath();
    int registers =
        !datapath.isFloat()
            ? core.registers()
            : datapath.numbers() == Numbers.FLOAT32 ? core.floatRegisters() : 0;
    List<LoopPass> passes = new ArrayList<>();
    int first = 0;
    for (int next = 1; next < segments.size() && registers > 0; next++) {
      boolean oneWord = datapath.node(segments.get(next).input()).range().bits() <= 32;
      if (oneWord && registers(new LoopPass(segments.subList(first, next + 1)), core) > registers) {
        passes.add(new LoopPass(segments.subList(first, next)));
        first = next;
      }
    }
    passes.add(new LoopPass(segments.subList(first, segments.size())));
    return passes;
  }

  private static int registers(LoopPass pass, Processor core) {
    Datapath datapath = pass.last().datapath();
    List<Integer> nodes =
        pass.segments().stream().flatMap(segment -> segment.evaluated().stream()).toList();
    long constants =
        datapath.isFloat()
            ? nodes.stream()
                .flatMap(node -> floats(datapath, node))
                .filter(k -> Math.abs(k) != 1)
                .distinct()
                .count()
            : nodes.stream()
                .filter(node -> !datapath.terms(node).isEmpty())
                .mapToInt(sum -> SumForm.of(datapath, sum, core).constants())
                .sum();
    return pass.words().size() + (int) constants + WORKING_REGISTERS;
  }

  private static Stream<Double> floats(Datapath datapath, int node) {
    return datapath.node(node).op() instanceof Op.Constant constant
        ? Stream.of(constant.value())
        : datapath.terms(node).stream().map(Op.Term::factor);
  }
}
