package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Taps;
import dev.biquadc.quantize.internal.structure.DirectForm;
import dev.biquadc.quantize.internal.structure.Realization;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/** Integer sections computed with 256 fraction bits, from their taps and not from the datapath. */
final class IdealFilter {
  private static final int POINT = 256;

  private final Arithmetic arithmetic;
  private final boolean parallel;
  private final List<List<Recurrence>> stages = new ArrayList<>();

  /** The filter after an endless run of one sample, which is signed whatever the input is. */
  IdealFilter(Realization realization, Arithmetic arithmetic, long past) {
    this.arithmetic = arithmetic;
    parallel = realization.parallel();
    for (int stage = 0; stage < realization.target().stages().size(); stage++) {
      stages.add(
          realization.stage(stage).stream()
              .map(
                  s ->
                      new Recurrence(
                          DirectForm.b(s.coefficients()), DirectForm.a(s.coefficients())))
              .toList());
    }
    through(past, Recurrence::settle);
  }

  /** Takes one sample, and gives the distance of an output from the clamped ideal one, in LSB. */
  double errorLsb(long sample, long output) {
    int bits = arithmetic.outputBits();
    BigInteger top = BigInteger.valueOf((1L << (bits - 1)) - 1).shiftLeft(POINT);
    BigInteger bottom = BigInteger.valueOf(-1L << (bits - 1)).shiftLeft(POINT);
    BigInteger ideal = through(sample, Recurrence::step).shiftLeft(bits - 1).min(top).max(bottom);
    BigInteger error = BigInteger.valueOf(output).shiftLeft(POINT).subtract(ideal);
    return Math.scalb(error.abs().doubleValue(), -POINT);
  }

  private BigInteger through(long sample, BiFunction<Recurrence, BigInteger, BigInteger> section) {
    BigInteger signal = BigInteger.valueOf(sample).shiftLeft(POINT + 1 - arithmetic.inputBits());
    for (List<Recurrence> stage : stages) {
      BigInteger output = parallel ? BigInteger.ZERO : signal;
      for (Recurrence part : stage) {
        output = parallel ? output.add(section.apply(part, signal)) : section.apply(part, output);
      }
      signal = output;
    }
    return signal;
  }

  private static final class Recurrence {
    private final Taps b;
    private final Taps a;
    private final BigInteger[] inputs;
    private final BigInteger[] outputs;

    Recurrence(Taps b, Taps a) {
      this.b = b;
      this.a = a;
      inputs = new BigInteger[b.integers().size()];
      outputs = new BigInteger[a.integers().size()];
    }

    BigInteger settle(BigInteger x) {
      BigInteger one = BigInteger.ONE.shiftLeft(POINT);
      Arrays.fill(inputs, x);
      Arrays.fill(outputs, one);
      BigInteger y = dot(b, inputs).shiftLeft(POINT).divide(one.add(dot(a, outputs)));
      Arrays.fill(outputs, y);
      return y;
    }

    BigInteger step(BigInteger x) {
      push(inputs, x);
      BigInteger y = dot(b, inputs).subtract(dot(a, outputs));
      push(outputs, y);
      return y;
    }

    private static void push(BigInteger[] line, BigInteger value) {
      System.arraycopy(line, 0, line, 1, line.length - 1);
      line[0] = value;
    }

    private static BigInteger dot(Taps taps, BigInteger[] line) {
      BigInteger sum = BigInteger.ZERO;
      for (int i = 0; i < line.length; i++) {
        sum = sum.add(line[i].multiply(BigInteger.valueOf(taps.integers().get(i))));
      }
      return sum.shiftRight(taps.shift());
    }
  }
}
