package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Rounder;
import dev.biquadc.quantize.internal.coefficients.Section;
import java.util.ArrayList;
import java.util.List;

/** The structures of one section, of any order. */
final class SectionBuilder {
  private final Graph graph;
  private final Blueprint plan;
  private final Section section;
  private final Shaping shaping;
  private final int number;
  private final List<Integer> stored;
  private final List<Addend> guard;

  SectionBuilder(Graph graph, Blueprint plan, int index, List<Integer> stored, List<Addend> guard) {
    this.guard = guard;
    this.graph = graph;
    this.plan = plan;
    this.stored = stored;
    section = plan.realization().sections().get(index);
    shaping = plan.shapings().get(index);
    number = index + 1;
  }

  /** One sum and one rounding. The output's delay line is the next section's too. */
  Signal directForm1(Signal x) {
    Signal y = declare("y" + number);
    List<Addend> addends = numerator(x);
    addends.addAll(graph.products(y, section.a(), 1, -1));
    addends.addAll(guard);
    return store(y, addends, feedback());
  }

  /** The poles first, then the zeros, on one delay line. */
  Signal directForm2(Signal x) {
    Signal w = declare("w" + number);
    List<Addend> addends = new ArrayList<>(List.of(Addend.of(x)));
    addends.addAll(graph.products(w, section.a(), 1, -1));
    addends.addAll(guard);
    store(w, addends, feedback());
    return store(declare("y" + number), numerator(w), List.of());
  }

  /** Each state holds the part of a later output that is known already. */
  Signal transposed(Signal x) {
    List<Long> b = section.b().integers();
    List<Long> a = section.a().integers();
    int order = a.size();
    while (order > 0 && b.get(order) == 0 && a.get(order - 1) == 0) {
      order--;
    }
    List<Signal> chain = new ArrayList<>(List.of(declare("y" + number)));
    for (int k = 1; k <= order; k++) {
      chain.add(declare("s" + number + "_" + k));
    }
    for (int k = 0; k <= order; k++) {
      List<Addend> addends = new ArrayList<>();
      if (b.get(k) != 0) {
        addends.add(new Addend(x, b.get(k), section.b().shift()));
      }
      if (k < order) {
        addends.add(Addend.of(graph.delayed(chain.get(k + 1), 1)));
      }
      // Last, as in CMSIS-DSP: in floating point the order is part of the result.
      if (k > 0 && a.get(k - 1) != 0) {
        addends.add(new Addend(chain.get(0), -a.get(k - 1), section.a().shift()));
      }
      if (k == 0) {
        addends.addAll(guard);
      }
      store(chain.get(k), addends, feedback());
    }
    return chain.get(0);
  }

  /** Adds parallel branches. The total is rounded only if another stage has to store it. */
  Signal join(List<Addend> branches, boolean followed) {
    String name = "mix" + number;
    if (followed) {
      return store(declare(name), branches, List.of());
    }
    int point = Graph.finest(branches, Integer.MIN_VALUE);
    return graph.sum(new Signal(name, number, point, Long.SIZE), branches);
  }

  private List<Addend> numerator(Signal x) {
    return graph.fold("fold" + number, number, graph.products(x, section.b(), 0, 1));
  }

  private Signal declare(String name) {
    int point = plan.points().getOrDefault(name, plan.stateBits() - 1);
    return new Signal(name, number, point, plan.stateBits());
  }

  /**
   * The weights of the last residues. They put zeros of the rounding noise on the unit circle, as
   * near the poles as whole numbers allow.
   */
  private List<Long> feedback() {
    double a1 = section.a().value(0);
    if (shaping.feedback() == 0 || section.a().integers().stream().allMatch(n -> n == 0)) {
      return List.of();
    }
    if (shaping.feedback() == 1) {
      return List.of(a1 <= 0 ? 1L : -1L);
    }
    return List.of(Range.signed(3).clamp(Math.round(-Math.max(-2, Math.min(2, a1)))), -1L);
  }

  /** Defines a signal as a sum, rounded to the signal's binary point and kept in its word. */
  private Signal store(Signal target, List<Addend> addends, List<Long> feedback) {
    if (plan.numbers() != Numbers.INTEGER) {
      return graph.sum(target, addends);
    }
    int point = Graph.finest(addends, target.fractionBits);
    int shift = point - target.fractionBits;
    boolean limited = plan.overflow() != Blueprint.Overflow.EXCLUDED;
    Signal value =
        limited ? new Signal(target.name + "_raw", number, target.fractionBits, Long.SIZE) : target;
    if (shift == 0) {
      graph.sum(value, addends);
    } else {
      roundedSum(target.name, value, addends, shift, feedback);
    }
    if (plan.overflow() == Blueprint.Overflow.WRAP) {
      graph.define(target, new Op.Wrap(value.node, plan.stateBits()));
    } else if (limited) {
      graph.define(target, new Op.Clamp(value.node, plan.stateBits()));
    }
    stored.add(target.node);
    return target;
  }

  private void roundedSum(
      String name, Signal value, List<Addend> addends, int shift, List<Long> feedback) {
    int point = value.fractionBits + shift;
    int residueBits = shaping.rounder().residue(Math.min(shift, 62)).storedBits();
    int excess = Math.max(0, residueBits - plan.wordBits());
    Signal kept = new Signal(name + "_err", number, point - excess, plan.wordBits());
    List<Addend> fedBack = new ArrayList<>();
    for (int lag = 1; lag <= feedback.size(); lag++) {
      if (feedback.get(lag - 1) != 0) {
        fedBack.add(new Addend(graph.delayed(kept, lag), feedback.get(lag - 1), 0));
      }
    }
    List<Addend> all = new ArrayList<>(addends);
    // Added in one word first, two residues cost a CPU one wide addition and not two.
    if (fedBack.size() > 1 && shift <= 30 && plan.arithmetic().cpu() != Arithmetic.Cpu.GENERIC) {
      all.add(
          Addend.of(
              graph.sum(new Signal(name + "_fed", number, kept.fractionBits, shift + 2), fedBack)));
    } else {
      all.addAll(fedBack);
    }
    Signal sum = graph.sum(new Signal(name + "_acc", number, point, Long.SIZE), all);
    graph.define(value, new Op.Round(sum.node, shift, shaping.rounder()));
    if (feedback.isEmpty()) {
      return;
    }
    Signal residue = excess == 0 ? kept : new Signal(name + "_rest", number, point, residueBits);
    graph.define(residue, new Op.Residue(value.node));
    if (excess > 0) {
      graph.define(kept, new Op.Round(residue.node, excess, Rounder.FLOOR));
    }
  }
}
