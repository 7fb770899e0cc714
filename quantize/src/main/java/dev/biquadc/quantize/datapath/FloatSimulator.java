package dev.biquadc.quantize.datapath;

import java.util.Arrays;

/**
 * Runs a floating-point datapath, bit for bit as the generated code does. One instance is one
 * channel.
 *
 * <p>A double has over twice the digits of a float, so a sum or product of floats that is computed
 * in doubles and then rounded is the one that float arithmetic gives.
 */
public final class FloatSimulator {
  private final Datapath datapath;
  private final Numbers numbers;
  private final double[] values;
  private final double[] next;
  private final int[] delays;
  private final int[] delaySources;
  private final int[] sums;
  private final int[][] sources;
  private final double[][] weights;

  private FloatSimulator(Datapath datapath) {
    this.datapath = datapath;
    numbers = datapath.numbers();
    int size = datapath.size();
    values = new double[size];
    delays = datapath.delays().stream().mapToInt(Integer::intValue).toArray();
    delaySources = Arrays.stream(delays).map(i -> datapath.source(i)).toArray();
    next = new double[delays.length];
    sums = datapath.all(Op.Sum.class).stream().mapToInt(Integer::intValue).toArray();
    sources = new int[size][];
    weights = new double[size][];
    for (int sum : sums) {
      sources[sum] = datapath.terms(sum).stream().mapToInt(Op.Term::source).toArray();
      weights[sum] = datapath.terms(sum).stream().mapToDouble(Op.Term::factor).toArray();
    }
    for (int constant : datapath.all(Op.Constant.class)) {
      values[constant] = ((Op.Constant) datapath.node(constant).op()).value();
    }
  }

  /** A simulator at zero state. */
  public static FloatSimulator of(Datapath datapath) {
    if (!datapath.isFloat()) {
      throw new IllegalArgumentException("the datapath holds integers; use Simulator");
    }
    return new FloatSimulator(datapath);
  }

  /** Returns to zero state. */
  public void reset() {
    Arrays.fill(next, 0);
  }

  /** Sets the state as if {@code sample} had always been the input. */
  public void prime(double sample) {
    for (Prime prime : datapath.primes()) {
      next[Arrays.binarySearch(delays, prime.delay())] =
          prime.multiplier() == 0 ? 0 : numbers.round(numbers.round(sample) * prime.factor());
    }
  }

  /** Filters one sample, which is first rounded to the format. */
  public double step(double sample) {
    values[datapath.inputNode()] = numbers.round(sample);
    for (int i = 0; i < delays.length; i++) {
      values[delays[i]] = next[i];
    }
    for (int sum : sums) {
      double total = 0;
      for (int i = 0; i < sources[sum].length; i++) {
        double product = numbers.round(values[sources[sum][i]] * weights[sum][i]);
        total = i == 0 ? product : numbers.round(total + product);
      }
      values[sum] = total;
    }
    for (int i = 0; i < delays.length; i++) {
      next[i] = values[delaySources[i]];
    }
    return values[datapath.outputNode()];
  }

  /** The value that a node had in the last step. */
  public double value(int node) {
    return values[node];
  }
}
