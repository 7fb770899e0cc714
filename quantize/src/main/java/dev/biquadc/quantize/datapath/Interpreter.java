package dev.biquadc.quantize.datapath;

/** The meaning of each operation, as plainly as it can be written. */
final class Interpreter implements Kernel {
  private final Op[] ops;
  private final int[] delays;

  Interpreter(Datapath datapath) {
    ops = datapath.nodes().stream().map(Node::op).toArray(Op[]::new);
    delays = datapath.delays().stream().mapToInt(Integer::intValue).toArray();
  }

  @Override
  public void step(long[] values, long[] states) {
    for (int i = 1; i < ops.length; i++) {
      values[i] = ops[i] instanceof Op.Delay ? states[i] : evaluate(ops[i], values);
    }
    for (int delay : delays) {
      states[delay] = values[((Op.Delay) ops[delay]).source()];
    }
  }

  private long evaluate(Op op, long[] values) {
    if (op instanceof Op.Sum sum) {
      long total = 0;
      for (Op.Term term : sum.terms()) {
        total += (values[term.source()] * term.multiplier()) << term.shift();
      }
      return total << 1 >> 1;
    }
    long value = values[((Op.Unary) op).source()];
    if (op instanceof Op.Round round) {
      return round.rounder().apply(value, round.shift());
    }
    if (op instanceof Op.Residue residue) {
      Op.Round round = (Op.Round) ops[residue.source()];
      return values[round.source()] - (value << round.shift());
    }
    if (op instanceof Op.Clamp clamp) {
      return Range.signed(clamp.bits()).clamp(value);
    }
    int unused = Long.SIZE - ((Op.Wrap) op).bits();
    return value << unused >> unused;
  }
}
