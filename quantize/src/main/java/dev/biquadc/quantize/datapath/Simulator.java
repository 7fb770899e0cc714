package dev.biquadc.quantize.datapath;

import java.util.Arrays;

/** Runs a datapath, bit for bit as the generated code does. One instance is one channel. */
public final class Simulator {
  private final Datapath datapath;
  private final Op[] ops;
  private final long[] values;
  private final int[] delays;
  private final long[] states;
  private long clampedCount;

  private Simulator(Datapath datapath) {
    this.datapath = datapath;
    ops = datapath.nodes().stream().map(Node::op).toArray(Op[]::new);
    values = new long[ops.length];
    delays = datapath.delays().stream().mapToInt(Integer::intValue).toArray();
    states = new long[ops.length];
  }

  /** A simulator at zero state. */
  public static Simulator of(Datapath datapath) {
    if (datapath.isFloat()) {
      throw new IllegalArgumentException("the datapath holds floating point; use FloatSimulator");
    }
    return new Simulator(datapath);
  }

  /** Returns to zero state, with no output counted as clamped. */
  public void reset() {
    Arrays.fill(states, 0);
    clampedCount = 0;
  }

  /** Sets the state as if {@code sample} had always been the input. */
  public void prime(long sample) {
    long input = centred(sample);
    for (Prime prime : datapath.primes()) {
      states[prime.delay()] = datapath.node(prime.delay()).range().clamp(prime.apply(input));
    }
  }

  /** Sets one word of state: the value that a delay node has in the next step. */
  public void load(int delay, long value) {
    states[delay] = value;
  }

  /** Filters one sample. */
  public long step(long sample) {
    values[0] = centred(sample);
    for (int i = 1; i < ops.length; i++) {
      values[i] = ops[i] instanceof Op.Delay ? states[i] : evaluate(ops[i]);
    }
    for (int delay : delays) {
      states[delay] = values[((Op.Delay) ops[delay]).source()];
    }
    long output = values[ops.length - 1];
    if (output != values[datapath.output().source()]) {
      clampedCount++;
    }
    return output;
  }

  /** The value that a node had in the last step. */
  public long value(int node) {
    return values[node];
  }

  /** How many outputs were clamped. */
  public long clampedCount() {
    return clampedCount;
  }

  private long centred(long sample) {
    Op.Input input = datapath.input();
    return input.codes().clamp(sample) - input.offset();
  }

  private long evaluate(Op op) {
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
