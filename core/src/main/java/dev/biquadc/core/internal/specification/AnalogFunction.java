package dev.biquadc.core.internal.specification;

import dev.biquadc.core.Specification;
import dev.biquadc.core.Zpk;
import dev.biquadc.core.internal.numerics.Gain;
import dev.biquadc.core.internal.numerics.Polynomial;
import dev.biquadc.core.internal.numerics.Roots;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.spi.NumberText;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;

/** H(s) as a user gave it, not yet checked. */
public sealed interface AnalogFunction
    permits AnalogFunction.Expanded, AnalogFunction.Factored, CompensatorCorners, PidGains {
  /** The function in factored form; empty if the review was told why there is none. */
  public Optional<Rational> read(SpecificationCheck check);

  /** The key that sets the gain. */
  public String gainKey();

  private static boolean withinLimit(String key, int roots, SpecificationCheck check) {
    return roots <= Specification.MAX_POLES
        || check.reject(
            key,
            key + " has " + roots + " roots, and the limit is " + Specification.MAX_POLES,
            "use a model of lower order");
  }

  /** Polynomials in falling powers. */
  public record Expanded(List<Double> numerator, List<Double> denominator)
      implements AnalogFunction {
    public static Expanded of(double[] numerator, double[] denominator) {
      return new Expanded(
          Arrays.stream(numerator).boxed().toList(), Arrays.stream(denominator).boxed().toList());
    }

    @Override
    public Optional<Rational> read(SpecificationCheck check) {
      Optional<Rational> top = factored("numerator", numerator, check);
      Optional<Rational> bottom = factored("denominator", denominator, check);
      return top.flatMap(
          b -> bottom.map(a -> new Rational(b.zeros(), a.zeros(), b.gain().over(a.gain()))));
    }

    @Override
    public String gainKey() {
      return "numerator";
    }

    private static Optional<Rational> factored(
        String key, List<Double> given, SpecificationCheck check) {
      double[] values = given.stream().mapToDouble(c -> c).dropWhile(c -> c == 0).toArray();
      String hint = "give coefficients in falling powers of s: [1, 2, 0] is s^2 + 2s";
      if (values.length == 0) {
        check.reject(key, key + " has no coefficient other than 0", hint);
      } else if (!Arrays.stream(values).allMatch(Double::isFinite)) {
        check.reject(key, key + " has a coefficient that is not finite", hint);
      } else if (withinLimit(key, values.length - 1, check)) {
        try {
          Roots roots = Polynomial.of(values).roots();
          if (roots.all().stream().allMatch(root -> Double.isFinite(root.abs()))) {
            return Optional.of(new Rational(roots, Roots.NONE, Gain.of(values[0])));
          }
          throw new ArithmeticException("a root overflows");
        } catch (ArithmeticException | IllegalArgumentException e) {
          check.reject(key, key + " has roots out of a double's range", hint);
        }
      }
      return Optional.empty();
    }
  }

  /** Zeros, poles and gain. */
  public record Factored(Zpk zpk) implements AnalogFunction {
    @Override
    public Optional<Rational> read(SpecificationCheck check) {
      Optional<Roots> zeros = paired("zeros", zpk.zeros(), check);
      Optional<Roots> poles = paired("poles", zpk.poles(), check);
      if (zpk.gain() == 0 || !Double.isFinite(zpk.gain())) {
        check.reject(
            "gain",
            "gain " + NumberText.typed(zpk.gain()) + " gives no filter",
            "give the factor before the zeros and poles");
      }
      return zeros.flatMap(z -> poles.map(p -> new Rational(z, p, Gain.of(zpk.gain()))));
    }

    @Override
    public String gainKey() {
      return "gain";
    }

    private static Optional<Roots> paired(
        String key, List<Complex> roots, SpecificationCheck check) {
      try {
        return withinLimit(key, roots.size(), check)
            ? Optional.of(Roots.of(roots))
            : Optional.empty();
      } catch (IllegalArgumentException e) {
        check.reject(key, String.valueOf(e.getMessage()), "list both of each pair, as [re, im]");
        return Optional.empty();
      }
    }
  }
}
