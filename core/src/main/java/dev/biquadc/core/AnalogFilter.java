package dev.biquadc.core;

import dev.biquadc.core.internal.numerics.Roots;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.internal.specification.BandTypes;
import dev.biquadc.core.internal.specification.Labels;
import dev.biquadc.core.internal.specification.SpecificationCheck;
import dev.biquadc.core.internal.transforms.BandMap;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.util.MathArrays;

/**
 * The filter H(s) = gain * prod(s - zero) / prod(s - pole), with s in rad/s. Immutable.
 *
 * <p>The factories give the low-pass prototypes, whose cutoff as {@link Family} defines it is 1
 * rad/s. They and the transformations throw {@link SpecificationException} for a bad value.
 *
 * <pre>{@code
 * AnalogFilter band = AnalogFilter.elliptic(4, 0.5, 60).toBandpass(300, 3400);
 * }</pre>
 */
public final class AnalogFilter {
  private final Rational function;

  AnalogFilter(Rational function) {
    this.function = function;
  }

  public static AnalogFilter butterworth(int order) {
    return lowpass(Family.BUTTERWORTH, order).prototype();
  }

  public static AnalogFilter chebyshev1(int order, double rippleDb) {
    return lowpass(Family.CHEBYSHEV1, order).rippleDb(rippleDb).prototype();
  }

  public static AnalogFilter chebyshev2(int order, double attenuationDb) {
    return lowpass(Family.CHEBYSHEV2, order).attenuationDb(attenuationDb).prototype();
  }

  public static AnalogFilter elliptic(int order, double rippleDb, double attenuationDb) {
    return lowpass(Family.ELLIPTIC, order)
        .rippleDb(rippleDb)
        .attenuationDb(attenuationDb)
        .prototype();
  }

  public static AnalogFilter bessel(int order, BesselNorm norm) {
    return lowpass(Family.BESSEL, order).norm(norm).prototype();
  }

  /** Moves what this low-pass does at 1 rad/s to the edge. */
  public AnalogFilter toLowpass(double edgeRadPerS) {
    return transformed(BandType.LOWPASS, List.of(edgeRadPerS));
  }

  /** Substitutes edge / s for s. */
  public AnalogFilter toHighpass(double edgeRadPerS) {
    return transformed(BandType.HIGHPASS, List.of(edgeRadPerS));
  }

  /** Moves what this low-pass does at 1 rad/s to both edges, and passes what lies between. */
  public AnalogFilter toBandpass(double lowRadPerS, double highRadPerS) {
    return transformed(BandType.BANDPASS, List.of(lowRadPerS, highRadPerS));
  }

  /** Moves what this low-pass does at 1 rad/s to both edges, and stops what lies between. */
  public AnalogFilter toBandstop(double lowRadPerS, double highRadPerS) {
    return transformed(BandType.BANDSTOP, List.of(lowRadPerS, highRadPerS));
  }

  /** This filter in series with another. */
  public AnalogFilter times(AnalogFilter other) {
    return new AnalogFilter(
        new Rational(
            function.zeros().plus(other.function.zeros()),
            function.poles().plus(other.function.poles()),
            function.gain().times(other.function.gain())));
  }

  /** The number of poles. */
  public int order() {
    return function.poles().count();
  }

  /** The roots in s. A high order can take the gain out of a double's range; the response holds. */
  public Zpk zpk() {
    return function.zpk();
  }

  /** In falling powers of s. At a high order the roots are the more accurate form. */
  public double[] numerator() {
    return Arrays.stream(expand(function.zeros()))
        .map(c -> c * function.gain().value() + 0.0)
        .toArray();
  }

  /** In falling powers of s, starting with 1. */
  public double[] denominator() {
    return expand(function.poles());
  }

  /** H(j omega). */
  public Complex response(double omegaRadPerS) {
    Complex s = new Complex(0, omegaRadPerS);
    double phase = function.gain().mantissa() < 0 ? Math.PI : 0;
    for (Complex zero : function.zeros().all()) {
      phase += s.subtract(zero).getArgument();
    }
    for (Complex pole : function.poles().all()) {
      phase -= s.subtract(pole).getArgument();
    }
    return new Complex(StrictMath.cos(phase), StrictMath.sin(phase))
        .multiply(function.analogMagnitude(omegaRadPerS));
  }

  @Override
  public String toString() {
    return zpk().toString();
  }

  private static ByOrder lowpass(Family family, int order) {
    return ByOrder.of(BandType.LOWPASS, family, order);
  }

  private AnalogFilter transformed(BandType type, List<Double> edges) {
    SpecificationCheck check = SpecificationCheck.analog(" rad/s");
    check.edges("cutoff", edges, type);
    check.poles(order(), type);
    boolean hasRootAtZero =
        function.zeros().plus(function.poles()).all().stream().anyMatch(root -> root.abs() == 0);
    if (function.zeros().count() > order() || (BandTypes.inverts(type) && hasRootAtZero)) {
      check.reject(
          "type",
          "a filter with a root at 0, or more zeros than poles, is no low-pass prototype",
          "make the " + Labels.of(type) + " from a low-pass");
    }
    check.finish();
    return new AnalogFilter(BandMap.to(type, edges).apply(function));
  }

  private static double[] expand(Roots roots) {
    double[] product = {1};
    for (Complex pair : roots.pairs()) {
      double square = pair.getReal() * pair.getReal() + pair.getImaginary() * pair.getImaginary();
      product = MathArrays.convolve(product, new double[] {1, -2 * pair.getReal(), square});
    }
    for (double real : roots.reals()) {
      product = MathArrays.convolve(product, new double[] {1, -real});
    }
    return product;
  }
}
