package dev.biquadc.testkit;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Second-order sections in SciPy's layout, run in double-double arithmetic: about 32 digits, which
 * stands in for infinite precision. It shares no code with the product.
 */
public final class Reference {
  private final double[][] sos;

  private record Wide(double high, double low) {
    static final Wide ZERO = new Wide(0, 0);

    /** This plus {@code other * factor}, by Knuth's two-sum and a fused multiply-add. */
    Wide plus(Wide other, double factor) {
      double product = other.high * factor;
      double productError = Math.fma(other.high, factor, -product) + other.low * factor;
      double sum = high + product;
      double part = sum - high;
      double error = (high - (sum - part)) + (product - part) + low + productError;
      double result = sum + error;
      return Math.abs(result) < 1e-200 ? ZERO : new Wide(result, error - (result - sum));
    }
  }

  public Reference(double[][] sos) {
    this.sos = sos.clone();
  }

  /** The output from zero state. */
  public double[] filter(double[] input) {
    Wide[] signal = Arrays.stream(input).mapToObj(x -> new Wide(x, 0)).toArray(Wide[]::new);
    for (double[] row : sos) {
      Wide first = Wide.ZERO;
      Wide second = Wide.ZERO;
      for (int n = 0; n < signal.length; n++) {
        Wide x = signal[n];
        Wide y = first.plus(x, row[0]);
        first = second.plus(x, row[1]).plus(y, -row[4]);
        second = Wide.ZERO.plus(x, row[2]).plus(y, -row[5]);
        signal[n] = y;
      }
    }
    return Arrays.stream(signal).mapToDouble(Wide::high).toArray();
  }

  /** The largest distance, in LSB, of an output from the clamped output of these sections. */
  public double largestError(long[] input, int inputBits, long[] output, int outputBits) {
    double[] ideal =
        filter(
            Arrays.stream(input)
                .mapToDouble(x -> Math.scalb((double) x, outputBits - inputBits))
                .toArray());
    double fullScale = Math.scalb(1.0, outputBits - 1);
    return IntStream.range(0, input.length)
        .mapToDouble(
            n -> Math.abs(output[n] - Math.max(-fullScale, Math.min(fullScale - 1, ideal[n]))))
        .max()
        .orElseThrow();
  }

  /** The first samples of the impulse response. */
  public double[] impulse(int length) {
    double[] input = new double[length];
    input[0] = 1;
    return filter(input);
  }

  /**
   * What a filter most fears, {@code length} samples of each: the worst case of each section in
   * both directions, a full-scale square wave, noise, and silence.
   */
  public long[] ordeal(int bits, int length) {
    long max = (1L << (bits - 1)) - 1;
    LongStream.Builder input = LongStream.builder();
    for (int count = 1; count <= sos.length; count++) {
      double[] response = new Reference(Arrays.copyOf(sos, count)).impulse(length);
      Arrays.stream(worstCase(response, bits)).forEach(input);
      Arrays.stream(worstCase(response, bits)).forEach(x -> input.add(~x));
    }
    IntStream.range(0, length).forEach(n -> input.add(n * 8 / length % 2 == 0 ? max : ~max));
    new Random(1).longs(length, ~max, max + 1).forEach(input);
    IntStream.range(0, length).forEach(n -> input.add(0));
    return input.build().toArray();
  }

  /** The input that drives a response highest at its last sample. */
  public static long[] worstCase(double[] response, int bits) {
    long max = (1L << (bits - 1)) - 1;
    return IntStream.range(0, response.length)
        .mapToLong(n -> response[response.length - 1 - n] < 0 ? ~max : max)
        .toArray();
  }
}
