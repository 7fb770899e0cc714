package dev.biquadc.compiler.internal.report;

import dev.biquadc.core.Biquad;
import dev.biquadc.core.Cascade;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/**
 * The impulse and step responses of a cascade, in evenly spaced stretches. A power of the state
 * matrix jumps from one stretch to the next, so the cost grows with the logarithm of the length.
 *
 * <p>The state is the input, which is held, and then two words a section of the transposed direct
 * form. Poles near z = 1 make its powers ill-conditioned, so they are taken in double-double.
 */
final class TimeResponse {
  private final List<Biquad> sections;
  private final Stretches stretches;

  /** Row i is the state one stride after the state that has a 1 in place i. */
  private final DD[][] jump;

  /**
   * The samples that are computed: the first, and then {@code count} times {@code length} more.
   *
   * @param stride from the start of one stretch to the next; a power of two
   */
  record Stretches(int count, int length, long stride) {
    /** The time of a computed sample. Sample 0 stands alone, and the stretches follow it. */
    long time(int index) {
      return index == 0 ? 0 : 1 + (index - 1) / length * stride + (index - 1) % length;
    }
  }

  TimeResponse(Cascade cascade, Stretches stretches) {
    this.stretches = stretches;
    sections = cascade.sections();
    DD[][] power =
        IntStream.rangeClosed(0, 2 * sections.size())
            .mapToObj(i -> next(unit(i)))
            .toArray(DD[][]::new);
    for (long steps = 1; steps < stretches.stride(); steps *= 2) {
      DD[][] half = power;
      power = Arrays.stream(half).map(row -> times(row, half)).toArray(DD[][]::new);
    }
    jump = power;
  }

  /** The response to 1, 0, 0 and so on. */
  double[] impulse() {
    return response(DD.ZERO);
  }

  /** The response to 1, 1, 1 and so on. */
  double[] step() {
    return response(DD.ONE);
  }

  /** To a 1, and then this input for ever. */
  private double[] response(DD held) {
    double[] samples = new double[1 + stretches.count() * stretches.length()];
    samples[0] = sections.stream().mapToDouble(Biquad::b0).reduce(1, (a, b) -> a * b);
    DD[] state = next(unit(0));
    state[0] = held;
    for (int first = 1; first < samples.length; first += stretches.length()) {
      fill(samples, first, Arrays.stream(state).mapToDouble(DD::doubleValue).toArray());
      state = times(state, jump);
    }
    return samples;
  }

  /** A stretch is short enough for doubles. */
  private void fill(double[] samples, int first, double[] state) {
    for (int n = first; n < first + stretches.length(); n++) {
      double x = state[0];
      for (int i = 0; i < sections.size(); i++) {
        Biquad s = sections.get(i);
        double y = s.b0() * x + state[2 * i + 1];
        state[2 * i + 1] = s.b1() * x - s.a1() * y + state[2 * i + 2];
        state[2 * i + 2] = s.b2() * x - s.a2() * y;
        x = y;
      }
      samples[n] = x;
    }
  }

  private DD[] next(DD[] state) {
    DD[] next = state.clone();
    DD x = state[0];
    for (int i = 0; i < sections.size(); i++) {
      Biquad s = sections.get(i);
      DD y = x.multiply(s.b0()).add(state[2 * i + 1]);
      next[2 * i + 1] = x.multiply(s.b1()).subtract(y.multiply(s.a1())).add(state[2 * i + 2]);
      next[2 * i + 2] = x.multiply(s.b2()).subtract(y.multiply(s.a2()));
      x = y;
    }
    return next;
  }

  private DD[] unit(int place) {
    return IntStream.rangeClosed(0, 2 * sections.size())
        .mapToObj(i -> i == place ? DD.ONE : DD.ZERO)
        .toArray(DD[]::new);
  }

  /** No section acts on an earlier one, so half of the matrix is 0. */
  private static DD[] times(DD[] row, DD[][] matrix) {
    DD[] product = new DD[row.length];
    Arrays.fill(product, DD.ZERO);
    for (int i = 0; i < row.length; i++) {
      for (int j = Math.max(0, i - 1); j < row.length && !row[i].isZero(); j++) {
        product[j] = product[j].add(row[i].multiply(matrix[i][j]));
      }
    }
    return product;
  }
}
