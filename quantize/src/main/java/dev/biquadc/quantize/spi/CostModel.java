package dev.biquadc.quantize.spi;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Rounder;
import java.util.HashSet;
import java.util.Set;

/** Estimates the instructions that a datapath takes a sample, to rank ways that all pass. */
public final class CostModel {
  private CostModel() {}

  public static double instructions(Datapath datapath, Processor core) {
    Set<Integer> done = new HashSet<>();
    double total = 0;
    for (int index = 0; index < datapath.size(); index++) {
      Node node = datapath.node(index);
      if (node.op() instanceof Op.Sum) {
        SumForm form = SumForm.of(datapath, index, core);
        total += form.instructions();
        RoundedSum sum = RoundedSum.of(datapath, index);
        if (!(form instanceof SumForm.Plain)) {
          done.add(sum.round());
          sum.residue().ifPresent(done::add);
        }
      } else if (!done.contains(index)) {
        total +=
            node.op() instanceof Op.Round round
                ? words(datapath.node(round.source()))
                    * (round.rounder() == Rounder.FLOOR
                        ? 1
                        : round.rounder() == Rounder.NEAREST
                                && core.multiplier() == Processor.Multiplier.ACCUMULATING
                            ? 1.5
                            : 2)
                : words(node);
      }
    }
    return total;
  }

  private static int words(Node node) {
    return (node.bits() + 31) / 32;
  }
}
