package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Rounder;
import dev.biquadc.quantize.internal.analysis.Wire;
import dev.biquadc.quantize.internal.coefficients.Section;
import java.util.ArrayList;
import java.util.List;

/**
 * The graph of a whole filter.
 *
 * @param stored the nodes whose binary points the blueprint sets
 */
public record Circuit(List<Wire> wires, List<Integer> stored) {
  /** Builds the input stage, the sections and the output stage. */
  public static Circuit of(Blueprint plan) {
    Graph graph = new Graph();
    List<Integer> stored = new ArrayList<>();
    List<Section> sections = plan.realization().sections();
    Signal signal = input(graph, plan);
    DenormalGuard guard = new DenormalGuard(graph, plan);
    boolean real = plan.numbers() != Numbers.INTEGER;
    List<Addend> branches = new ArrayList<>();
    for (int i = 0; i < sections.size(); i++) {
      Section section = sections.get(i);
      SectionBuilder builder =
          new SectionBuilder(graph, plan, i, stored, guard.addends(section, i + 1));
      Signal output =
          switch (plan.arithmetic().structure()) {
            case AUTO -> real ? builder.transposed(signal) : builder.directForm1(signal);
            case DF1 -> builder.directForm1(signal);
            case DF2 -> builder.directForm2(signal);
            case TDF2 -> builder.transposed(signal);
          };
      branches.add(Addend.of(output));
      boolean joins =
          !plan.realization().parallel()
              || i + 1 == sections.size()
              || sections.get(i + 1).ideal().stage() != section.ideal().stage();
      if (joins) {
        signal = branches.size() == 1 ? output : builder.join(branches, i + 1 < sections.size());
        branches = new ArrayList<>();
      }
    }
    if (real) {
      graph.sum(new Signal("y", sections.size() + 1, 0, 1), List.of(Addend.of(signal)));
    } else {
      output(graph, plan, signal, sections.size() + 1);
    }
    return new Circuit(graph.finish(), stored);
  }

  /** An input that is wider than the states loses its low bits first. */
  private static Signal input(Graph graph, Blueprint plan) {
    Arithmetic arithmetic = plan.arithmetic();
    int bits = arithmetic.inputBits();
    Op.Input op = new Op.Input(bits, arithmetic.inputUnsigned());
    if (plan.numbers() != Numbers.INTEGER) {
      return graph.define(new Signal("x", 0, 0, 1), op);
    }
    if (bits <= plan.stateBits()) {
      return graph.define(new Signal("x", 0, bits - 1, bits), op);
    }
    Signal sample = graph.define(new Signal("x_wide", 0, bits - 1, bits), op);
    Rounder rounder = rounder(arithmetic.rounding(), Rounder.FLOOR);
    // Rounding the top code upward takes one more bit.
    boolean upward = rounder == Rounder.NEAREST || rounder == Rounder.EVEN;
    int point = plan.stateBits() - (upward ? 2 : 1);
    return graph.define(
        new Signal("x", 0, point, plan.stateBits()),
        new Op.Round(sample.node, sample.fractionBits - point, rounder));
  }

  /** Any other way to round the output would by itself use up a limit of 1 LSB. */
  private static void output(Graph graph, Blueprint plan, Signal last, int section) {
    Arithmetic arithmetic = plan.arithmetic();
    int bits = arithmetic.outputBits();
    Rounder rounder = rounder(arithmetic.rounding(), Rounder.NEAREST);
    if (rounder != Rounder.EVEN && arithmetic.maxErrorLsb().orElse(2) <= 1) {
      rounder = Rounder.NEAREST;
    }
    Signal scaled = new Signal("result", section, bits - 1, Long.SIZE);
    int shift = last.fractionBits - scaled.fractionBits;
    if (shift > 0) {
      graph.define(scaled, new Op.Round(last.node, shift, rounder));
    } else if (shift < 0) {
      graph.sum(scaled, List.of(Addend.of(last)));
    }
    graph.define(
        new Signal("y", section, bits - 1, bits),
        new Op.Clamp(shift == 0 ? last.node : scaled.node, bits));
  }

  /** The rounder that the user asked for, or else the given one. */
  public static Rounder rounder(Arithmetic.Rounding rounding, Rounder otherwise) {
    return rounding == Arithmetic.Rounding.AUTO ? otherwise : Rounder.valueOf(rounding.name());
  }
}
