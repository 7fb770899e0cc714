package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Rounder;

/** Estimates the instructions that a datapath takes a sample, to rank ways that all pass. */
final class CostModel {
  private CostModel() {}

  static double instructions(Datapath datapath) {
    double total = 0;
    for (Node node : datapath.nodes()) {
      int words = node.range().bits() > 32 ? 2 : 1;
      if (node.op() instanceof Op.Sum sum) {
        for (Op.Term term : sum.terms()) {
          total += term.multiplies() ? 2 : words == 1 ? 1 : 3;
        }
      } else if (node.op() instanceof Op.Round round) {
        int sourceWords = datapath.node(round.source()).range().bits() > 32 ? 2 : 1;
        total += sourceWords * (round.rounder() == Rounder.FLOOR ? 1 : 2);
      } else {
        total += words;
      }
    }
    return total;
  }
}
