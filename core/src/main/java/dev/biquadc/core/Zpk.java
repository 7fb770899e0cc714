package dev.biquadc.core;

import dev.biquadc.core.internal.numerics.Gain;
import dev.biquadc.core.internal.numerics.Roots;
import dev.biquadc.core.internal.sections.Rational;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * The filter H = gain * prod(z - zero) / prod(z - pole). Both members of a conjugate pair are
 * listed, and fewer zeros than poles means delay.
 *
 * <p>The gain of a narrow filter of very high order is too small for a double and reads 0 here. The
 * sections of {@link Stage#cascade()} do not pass through this number and stay right.
 */
public record Zpk(List<Complex> zeros, List<Complex> poles, double gain) {

  public Zpk {
    zeros = List.copyOf(zeros);
    poles = List.copyOf(poles);
  }

  /**
   * Pairs each pole pair with its nearest zeros, and puts the poles nearest the unit circle last.
   * The gain is spread so that the response up to each section but the last peaks near 1.
   *
   * @throws IllegalArgumentException if a value is not finite, a root lacks its conjugate, or there
   *     are more zeros than poles
   */
  public Cascade cascade() {
    if (!Double.isFinite(gain)) {
      throw new IllegalArgumentException("the gain " + gain + " is not finite");
    }
    if (zeros.size() > poles.size()) {
      throw new IllegalArgumentException(
          "more zeros ("
              + zeros.size()
              + ") than poles ("
              + poles.size()
              + ") is not causal: add poles at 0");
    }
    return new Rational(Roots.of(zeros), Roots.of(poles), Gain.of(gain)).cascade();
  }
}
