package dev.biquadc.quantize.internal.check;

import dev.biquadc.quantize.internal.response.ExactPolynomial;
import dev.biquadc.quantize.internal.response.Transfer;
import dev.biquadc.quantize.internal.structure.Realization;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/**
 * A realization's difference equations in 106 bits. It takes only the exact transfer function of
 * each section, so a fault in a guard or in the simulator shows against it.
 */
final class ReferenceFilter {
  /** Smaller values are dropped, since arithmetic on denormals is slow. */
  private static final double FLUSH = 1e-250;

  private final boolean parallel;
  private final List<List<Recurrence>> stages;

  /** At zero state. */
  ReferenceFilter(Realization realization) {
    parallel = realization.parallel();
    stages =
        IntStream.range(0, realization.target().stages().size())
            .mapToObj(
                stage ->
                    realization.stage(stage).stream()
                        .map(s -> new Recurrence(s.transfer()))
                        .toList())
            .toList();
  }

  DD step(double sample) {
    DD signal = DD.of(sample);
    for (List<Recurrence> stage : stages) {
      DD output = parallel ? DD.ZERO : signal;
      for (Recurrence section : stage) {
        output = parallel ? output.add(section.step(signal)) : section.step(output);
      }
      signal = output;
    }
    return signal;
  }

  private static final class Recurrence {
    private final DD[] b;
    private final DD[] a;
    private final DD[] inputs;
    private final DD[] outputs;

    Recurrence(Transfer section) {
      ExactPolynomial denominator = section.denominator();
      b =
          IntStream.range(0, Math.max(1, section.numerator().length()))
              .mapToObj(section.numerator()::value)
              .toArray(DD[]::new);
      a =
          IntStream.range(1, Math.max(2, denominator.length()))
              .mapToObj(denominator::value)
              .toArray(DD[]::new);
      inputs = Collections.nCopies(b.length, DD.ZERO).toArray(DD[]::new);
      outputs = Collections.nCopies(a.length, DD.ZERO).toArray(DD[]::new);
    }

    DD step(DD x) {
      push(inputs, x);
      DD y = dot(b, inputs).subtract(dot(a, outputs));
      push(outputs, Math.abs(y.hi()) < FLUSH ? DD.ZERO : y);
      return y;
    }

    private static void push(DD[] line, DD value) {
      System.arraycopy(line, 0, line, 1, line.length - 1);
      line[0] = value;
    }

    private static DD dot(DD[] taps, DD[] line) {
      DD sum = DD.ZERO;
      for (int i = 0; i < taps.length; i++) {
        sum = sum.add(line[i].multiply(taps[i]));
      }
      return sum;
    }
  }
}
