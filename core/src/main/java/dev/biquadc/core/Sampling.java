package dev.biquadc.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Filters whose impulse or step response is the sampled one of an analog filter, and the way back.
 *
 * <p>With time in samples, h(t) is the sum of the residues of H(s) exp(s t). Its first samples,
 * times the digital denominator, are the numerator. Poles that are close on the scale of the sample
 * rate have huge residues that cancel, so the digits are chosen to outlast that.
 */
final class Sampling {
  private static final int SPARE_DIGITS = 40;
  private static final int MAX_DIGITS = 4000;

  /** A pole that grows by more nepers than this in one sample leaves the range of a double. */
  private static final double MAX_GROWTH = 300;

  /** A zero beyond this is a delay and a gain, as far as a double can tell. */
  private static final double FAR = 1e18;

  /** Terms that would put a zero this many decades from the unit circle are left out. */
  private static final int FAR_DECADES = 150;

  /** The share of a numerator that the rounding of a digital filter's roots can account for. */
  private static final BigDecimal ROUNDING = new BigDecimal("1e-12");

  private final Series math;
  private final List<Precise> zeros;
  private final List<Precise> poles;

  private Sampling(Roots zeros, Roots poles, double factor) {
    math = new Series(new MathContext(digits(zeros, poles, factor)));
    Precise scale = Series.real(new BigDecimal(factor));
    this.zeros = zeros.all().stream().map(root -> math.product(Precise.of(root), scale)).toList();
    this.poles = poles.all().stream().map(root -> math.product(Precise.of(root), scale)).toList();
  }

  /** A direct term, which has no samples, passes through whether or not the rest is scaled. */
  static Rational impulse(Rational analog, double period, boolean scale) {
    Sampling h = new Sampling(analog.zeros(), analog.poles(), period);
    Precise[] denominator = h.digitalDenominator();
    Precise[] samples = h.samples(BigDecimal.ZERO);
    BigDecimal unit = scale ? BigDecimal.ONE : new BigDecimal(period);
    Arrays.setAll(samples, n -> h.math.quotient(samples[n], unit));
    Polynomial top = h.numerator(samples, denominator).raised(1);
    if (h.zeros.size() == h.poles.size()) {
      top = top.plus(realParts(denominator));
    }
    return factored(top, digitalPoles(analog, period), gainPerSample(analog, period));
  }

  /**
   * The differences of the step response, which is the impulse response of H(s) / s. A delay is a
   * whole sample less an advance (the modified z-transform).
   */
  static Rational hold(Rational analog, double period, double delaySamples) {
    Sampling step = new Sampling(analog.zeros(), analog.poles().plus(Roots.repeated(0, 1)), period);
    int whole = delaySamples > 0 ? 1 : 0;
    Precise[] samples =
        step.samples(BigDecimal.valueOf(whole).subtract(new BigDecimal(delaySamples)));
    return factored(
        step.numerator(samples, step.digitalDenominator()),
        digitalPoles(analog, period).plus(Roots.repeated(0, whole)),
        gainPerSample(analog, period));
  }

  /**
   * Undoes {@link #impulse}, for a filter with no real pole at or below 0. Between the samples,
   * h(t) is the sum of the residues of H(z) z^(t - 1). So its derivatives at 0, which are the terms
   * of H(s) in powers of 1 / s, are those of H(z) log(z)^k / z.
   */
  static Rational unsampled(Rational digital, double period, boolean scale) {
    Sampling h = new Sampling(digital.zeros(), digital.poles().plus(Roots.repeated(0, 1)), 1);
    List<Precise> poles = h.poles.subList(0, h.poles.size() - 1);
    Precise direct = h.laurent(Series.ZERO, 1)[0];
    Precise[] derivatives =
        h.residues(
            poles,
            (pole, count) -> Series.constant(Series.ONE, count),
            (pole, count) -> h.math.logAbout(pole, count));
    if (!poles.isEmpty()) {
      Precise first = h.zeros.size() == poles.size() ? Series.ONE : Series.ZERO;
      derivatives[0] = h.math.difference(first, direct);
    }
    List<Precise> logs = poles.stream().map(h.math::log).toList();
    Precise[] denominator = h.expanded(logs);
    Polynomial top =
        h.numerator(derivatives, denominator)
            .times(Polynomial.of(scale ? 1 : period))
            .plus(realParts(denominator).times(new Polynomial(List.of(direct.real()))));
    Roots analogPoles = digital.poles().map(pole -> Series.rounded(h.math.log(Precise.of(pole))));
    return factored(withoutRounding(top, analogPoles), analogPoles, digital.gain())
        .stretched(1 / period);
  }

  /** Drops leading terms that are noise at the poles' frequencies, and would give remote zeros. */
  private static Polynomial withoutRounding(Polynomial top, Roots poles) {
    double fastest = poles.all().stream().mapToDouble(Complex::abs).max().orElse(0);
    BigDecimal radius = new BigDecimal(fastest > 0 ? fastest : 1);
    IntFunction<BigDecimal> term = k -> top.at(k).abs().multiply(radius.pow(k, Precise.DIGITS));
    BigDecimal noise =
        IntStream.rangeClosed(0, top.degree())
            .mapToObj(term)
            .reduce(BigDecimal.ZERO, BigDecimal::max)
            .multiply(ROUNDING);
    int degree = top.degree();
    while (term.apply(degree).compareTo(noise) < 0) {
      degree--;
    }
    return new Polynomial(top.coefficients().subList(top.degree() - degree, top.degree() + 1));
  }

  /** The impulse response at the times advance, advance + 1 and so on, one for each pole. */
  private Precise[] samples(BigDecimal advance) {
    Precise[] samples =
        residues(
            poles,
            (pole, count) -> math.expAbout(pole, advance, count),
            (pole, count) -> math.expAbout(pole, BigDecimal.ONE, count));
    if (advance.signum() == 0 && poles.size() - zeros.size() > 1) {
      samples[0] = Series.ZERO;
    }
    return samples;
  }

  /**
   * For n from 0, the sum over these poles of the residues of H first ratio^n. Each function gives
   * its series about a pole, with as many terms as the pole is repeated.
   */
  private Precise[] residues(
      List<Precise> among,
      BiFunction<Precise, Integer, Precise[]> first,
      BiFunction<Precise, Integer, Precise[]> ratio) {
    Precise[] sums = Series.constant(Series.ZERO, among.size());
    for (Precise pole : new LinkedHashSet<>(among)) {
      // A lower pole gives the conjugate of what its upper partner gives.
      BigDecimal weight = BigDecimal.valueOf(pole.imaginary().signum() + 1L);
      if (weight.signum() > 0) {
        int count = Collections.frequency(among, pole);
        Precise[] term = math.convolved(laurent(pole, count), first.apply(pole, count));
        Precise[] step = ratio.apply(pole, count);
        for (int n = 0; n < sums.length; n++) {
          sums[n] = math.sum(sums[n], Series.real(term[count - 1].real().multiply(weight)));
          term = math.convolved(term, step);
        }
      }
    }
    return sums;
  }

  /** The terms of H(pole + x) from 1 / x^count to 1 / x, for a gain of 1. */
  private Precise[] laurent(Precise pole, int count) {
    List<Precise> others =
        poles.stream().filter(p -> math.norm(math.difference(p, pole)).signum() != 0).toList();
    return math.deconvolved(
        math.factorsAbout(pole, zeros, count), math.factorsAbout(pole, others, count));
  }

  private Precise[] digitalDenominator() {
    return expanded(poles.stream().map(math::exp).toList());
  }

  /** The polynomial with these roots, in falling powers. */
  private Precise[] expanded(List<Precise> roots) {
    Precise[] polynomial = math.factorsAbout(Series.ZERO, roots, roots.size() + 1);
    Collections.reverse(Arrays.asList(polynomial));
    return polynomial;
  }

  /** The numerator of the function whose series in 1 / x, 1 / x^2 and so on starts this way. */
  private Polynomial numerator(Precise[] terms, Precise[] denominator) {
    return realParts(math.convolved(terms, denominator));
  }

  private static Polynomial realParts(Precise[] coefficients) {
    return new Polynomial(Arrays.stream(coefficients).map(Precise::real).toList());
  }

  private static Roots digitalPoles(Rational analog, double period) {
    Series math = new Series(new MathContext(SPARE_DIGITS));
    Precise scale = Series.real(new BigDecimal(period));
    return analog.poles().map(p -> Series.rounded(math.exp(math.product(Precise.of(p), scale))));
  }

  private static Gain gainPerSample(Rational analog, double period) {
    return analog.stretched(period).gain();
  }

  private static Rational factored(Polynomial numerator, Roots poles, Gain gain) {
    if (numerator.degree() < 0) {
      throw new SpecificationException(
          "method",
          "the response dies out within one sample, so sampling it gives silence",
          "raise sample_rate, or use \"bilinear\"; H(s) is in rad/s");
    }
    List<BigDecimal> c = new ArrayList<>(numerator.coefficients());
    for (int side = 0; side < 2; side++) {
      for (int i = 0; isRemote(c, i); i++) {
        c.set(i, BigDecimal.ZERO);
      }
      Collections.reverse(c);
    }
    Polynomial top = new Polynomial(c);
    Roots all = top.roots();
    Roots near =
        new Roots(
            all.pairs().stream().filter(zero -> zero.abs() < FAR).toList(),
            all.reals().stream().filter(zero -> Math.abs(zero) < FAR).toList());
    Roots far =
        new Roots(
            all.pairs().stream().filter(zero -> zero.abs() >= FAR).toList(),
            all.reals().stream().filter(zero -> Math.abs(zero) >= FAR).toList());
    return new Rational(
        near, poles, gain.times(gain(top.at(top.degree()))).times(far.productAt(0)));
  }

  /** Whether a term is nothing beside a later one, anywhere that a double could place a root. */
  private static boolean isRemote(List<BigDecimal> c, int i) {
    return c.get(i).signum() == 0
        || IntStream.range(i + 1, c.size())
            .filter(k -> c.get(k).signum() != 0)
            .anyMatch(k -> decades(c.get(k)) - decades(c.get(i)) > FAR_DECADES * (k - i));
  }

  private static int decades(BigDecimal value) {
    return value.precision() - value.scale();
  }

  private static Gain gain(BigDecimal value) {
    int exponent = (int) (decades(value) / StrictMath.log10(2));
    BigDecimal power = BigDecimal.valueOf(2).pow(-exponent, Precise.DIGITS);
    return Gain.of(value.multiply(power).doubleValue()).times(new Gain(1, exponent));
  }

  /**
   * An upper estimate of the digits lost. A residue is as large as the other poles are near. The
   * numerator's end terms are order! times smaller than its sum, and each zero near z = 1 makes its
   * value there smaller again. Fast roots and growing poles make the sums large.
   */
  private static int digits(Roots zeroSet, Roots poleSet, double factor) {
    List<Complex> poles = poleSet.all().stream().map(pole -> pole.multiply(factor)).toList();
    double crowding = 0;
    double growth = 0;
    double slowest = 1;
    for (Complex pole : poles) {
      double[] losses =
          poles.stream()
              .mapToDouble(other -> other.subtract(pole).abs())
              .filter(gap -> gap > 0)
              .map(gap -> Math.max(0, -StrictMath.log10(gap)))
              .toArray();
      double repeats = (poles.size() - 1 - losses.length) * Arrays.stream(losses).max().orElse(0);
      crowding = Math.max(crowding, Arrays.stream(losses).sum() + repeats);
      growth = Math.max(growth, pole.getReal());
      slowest = pole.abs() > 0 ? Math.min(slowest, pole.abs()) : slowest;
    }
    double lost = crowding + poles.size() * (1 + growth + StrictMath.log10(poles.size() + 1));
    for (Complex zero : zeroSet.all()) {
      lost += Math.abs(StrictMath.log10(zero.abs() > 0 ? zero.abs() * factor : slowest));
    }
    for (Complex pole : poles) {
      lost += StrictMath.log10(Math.max(1, pole.abs()));
    }
    if (!(lost < MAX_DIGITS && growth < MAX_GROWTH)) {
      throw new SpecificationException(
          "method",
          "the roots are too far from the sample rate, or too crowded, to be sampled accurately",
          "check that H(s) is in rad/s, lower its order, or use \"bilinear\"");
    }
    return SPARE_DIGITS + (int) lost;
  }
}
