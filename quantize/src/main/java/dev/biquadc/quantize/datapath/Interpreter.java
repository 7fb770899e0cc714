package dev.biquadc.quantize.datapath;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The meaning of each operation, as plainly as it can be written. */
final class Interpreter implements Kernel {
  private final Rule[] rules;
  private final int[] delays;
  private final int[] sources;

  /** One node's value, from those before it and from the state. */
  private interface Rule {
    long apply(long[] values, long[] states);
  }

  Interpreter(Datapath datapath) {
    rules =
        IntStream.range(0, datapath.size())
            .mapToObj(i -> datapath.node(i).op().accept(new Rules(datapath, i)))
            .toArray(Rule[]::new);
    delays = datapath.delays().stream().mapToInt(Integer::intValue).toArray();
    sources = Arrays.stream(delays).map(datapath::source).toArray();
  }

  @Override
  public void step(long[] values, long[] states) {
    for (int i = 0; i < rules.length; i++) {
      values[i] = rules[i].apply(values, states);
    }
    for (int i = 0; i < delays.length; i++) {
      states[delays[i]] = values[sources[i]];
    }
  }

  private record Rules(Datapath datapath, int index) implements Op.Visitor<Rule> {
    @Override
    public Rule input(Op.Input input) {
      return (values, states) -> values[index];
    }

    @Override
    public Rule constant(Op.Constant constant) {
      throw new IllegalArgumentException("a datapath of integers has no " + constant);
    }

    @Override
    public Rule delay(Op.Delay delay) {
      return (values, states) -> states[index];
    }

    @Override
    public Rule sum(Op.Sum sum) {
      Op.Term[] terms = sum.terms().toArray(Op.Term[]::new);
      return (values, states) -> {
        long total = 0;
        for (Op.Term term : terms) {
          total += (values[term.source()] * term.multiplier()) << term.shift();
        }
        return total << 1 >> 1;
      };
    }

    @Override
    public Rule round(Op.Round round) {
      return (values, states) -> round.rounder().apply(values[round.source()], round.shift());
    }

    @Override
    public Rule residue(Op.Residue residue) {
      Op.Round round = datapath.rounding(residue);
      return (values, states) ->
          values[round.source()] - (values[residue.source()] << round.shift());
    }

    @Override
    public Rule clamp(Op.Clamp clamp) {
      Range limits = Range.signed(clamp.bits());
      return (values, states) -> limits.clamp(values[clamp.source()]);
    }

    @Override
    public Rule wrap(Op.Wrap wrap) {
      int unused = Long.SIZE - wrap.bits();
      return (values, states) -> values[wrap.source()] << unused >> unused;
    }
  }
}
