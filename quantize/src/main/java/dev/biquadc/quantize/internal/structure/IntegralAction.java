package dev.biquadc.quantize.internal.structure;

import dev.biquadc.core.Biquad;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Design;
import dev.biquadc.core.Polynomials;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.Taps;
import dev.biquadc.quantize.internal.response.ExactPolynomial;
import dev.biquadc.quantize.internal.response.Transfer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A controller as the sum of an integrator and a stable rest. The integrator takes the input as it
 * is, so nothing that is rounded ever reaches it.
 *
 * @param design the whole controller, as it was given
 * @param ideal the same, with its pole at exactly 1 in a section of its own
 * @param gain what one sample of input adds to the integrator
 * @param lag 0, or 1 if the integrator takes the sample before
 * @param remarks on taking the pole for an integrator
 */
public record IntegralAction(
    Design design, Cascade ideal, double gain, int lag, Design rest, List<Finding> remarks) {
  /** The section 1 / (1 - 1/z). */
  public static final Biquad INTEGRATOR = new Biquad(1, 0, 0, -1, 0);

  /**
   * The most shift of a gain that leaves the integrator within a long, beside a rest of about this
   * size.
   */
  public static int mostShift(double rest, double gain, int inputBits) {
    return 59 - Math.getExponent(2 + 4 * rest + Math.abs(gain)) - (inputBits - 1);
  }

  /** An integrator with its stored gain. */
  public record Quantized(IntegralAction action, Taps gain) {
    Transfer transfer() {
      return new Transfer(
          ExactPolynomial.term(gain.integers().get(0), -gain.shift(), action.lag),
          List.of(ExactPolynomial.of(1, -1)));
    }
  }

  /** Sections with this numerator, and with the poles of others. */
  public static List<Biquad> over(List<Double> numerator, List<Biquad> poles) {
    List<Biquad> zeros =
        numerator.stream().allMatch(value -> value == 0)
            ? List.of(new Biquad(0, 0, 0, 0, 0))
            : new Polynomials(numerator, List.of(1.0)).cascade().sections();
    List<Biquad> loops = new ArrayList<>(poles.stream().filter(s -> s.a2() != 0).toList());
    double[] single =
        poles.stream().filter(s -> s.a2() == 0 && s.a1() != 0).mapToDouble(Biquad::a1).toArray();
    for (int i = 0; i < single.length; i += 2) {
      double second = i + 1 < single.length ? single[i + 1] : 0;
      loops.add(new Biquad(1, 0, 0, single[i] + second, single[i] * second + 0.0));
    }
    Biquad none = new Biquad(1, 0, 0, 0, 0);
    return IntStream.range(0, Math.max(zeros.size(), loops.size()))
        .mapToObj(
            i -> {
              Biquad top = i < zeros.size() ? zeros.get(i) : none;
              Biquad bottom = i < loops.size() ? loops.get(i) : none;
              return new Biquad(top.b0(), top.b1(), top.b2(), bottom.a1(), bottom.a2());
            })
        .toList();
  }
}
