package dev.biquadc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.core.internal.numerics.Polynomial;
import dev.biquadc.core.internal.numerics.Roots;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;

class ConversionsTest {
  private static final double[] ONE = {1};

  private static List<Double> sortedReals(List<Complex> roots) {
    assertThat(roots).allMatch(root -> root.getImaginary() == 0);
    return roots.stream().map(Complex::getReal).sorted().toList();
  }

  @Test
  void wilkinsonsPolynomialHasItsWholeRoots() {
    Polynomial product = Polynomial.ONE;
    for (int k = 1; k <= 40; k++) {
      product = product.times(Polynomial.of(1, -k));
    }
    assertThat(sortedReals(product.roots().all()))
        .isEqualTo(IntStream.rangeClosed(1, 40).asDoubleStream().boxed().toList());
  }

  @Test
  void repeatedRootsAreExact() {
    Polynomial cubic = Polynomial.of(2, 3).times(Polynomial.of(1, 2, 5));
    Roots roots = cubic.times(cubic).times(cubic).times(Polynomial.of(1, -1, 0, 0)).roots();
    assertThat(roots.reals()).containsExactlyInAnyOrder(-1.5, -1.5, -1.5, 0.0, 0.0, 1.0);
    assertThat(roots.pairs()).containsOnly(new Complex(-1, 2)).hasSize(3);
  }

  @Test
  void theRootsOfUnityOfTheHighestOrder() {
    double[] a = new double[129];
    a[0] = 1;
    a[128] = -0x1p-128;
    List<Complex> poles = Polynomials.of(ONE, a).zpk().poles();
    assertThat(poles).hasSize(128).doesNotHaveDuplicates();
    assertThat(poles).allMatch(pole -> Math.abs(pole.abs() - 0.5) < 3e-16);
  }

  /** 1 / ((1 - 0.5/z)(1 - 0.25/z)) = 2 / (1 - 0.5/z) - 1 / (1 - 0.25/z). */
  @Test
  void partialFractionsByHand() {
    Cascade cascade =
        new Cascade(List.of(new Biquad(1, 0, 0, -0.5, 0), new Biquad(1, 0, 0, -0.25, 0)));
    assertThat(cascade.parallel())
        .isEqualTo(
            new Parallel(
                List.of(), List.of(new Biquad(2, 0, 0, -0.5, 0), new Biquad(-1, 0, 0, -0.25, 0))));
    assertThat(cascade.delayedParallel())
        .isEqualTo(
            new Parallel(
                List.of(1.0),
                List.of(new Biquad(0, 1, 0, -0.5, 0), new Biquad(0, -0.25, 0, -0.25, 0))));
    Biquad twice = cascade.sections().get(0);
    assertThatThrownBy(() -> new Cascade(List.of(twice, twice)).parallel())
        .hasMessageContaining("share the pole");
  }

  /** Of up to five stable sections, some with a pole or a zero missing. */
  @Provide
  Arbitrary<Cascade> cascades() {
    Arbitrary<Double> none = Arbitraries.just(0.0);
    return Combinators.combine(
            Arbitraries.frequencyOf(Tuple.of(1, none), Tuple.of(5, Doubles.normal())),
            Doubles.normal(),
            Arbitraries.oneOf(none, Doubles.normal()),
            Arbitraries.of(0, 1, 2, 2, 2, 2),
            Doubles.uniform(0.4, 0.95),
            Doubles.uniform(-1, 1))
        .as(
            (b0, b1, b2, poles, radius, cosine) ->
                new Biquad(
                    b0,
                    b1,
                    b2,
                    poles == 0 ? 0 : poles == 1 ? radius : 2 * radius * cosine,
                    poles < 2 ? 0 : radius * radius))
        .list()
        .ofMinSize(1)
        .ofMaxSize(5)
        .withSizeDistribution(RandomDistribution.uniform())
        .map(Cascade::new);
  }

  @Property(tries = 150, seed = "3")
  void everyFormHasTheSameResponse(@ForAll("cascades") Cascade cascade) {
    List<DoubleFunction<Complex>> forms =
        List.of(
            cascade.zpk().cascade()::response,
            cascade.polynomials().cascade()::response,
            cascade.parallel()::response,
            cascade.delayedParallel()::response,
            cascade.delayedParallel().cascade()::response);
    for (double omega = 0; omega < Math.PI; omega += 0.3) {
      Complex expected = cascade.response(omega);
      for (DoubleFunction<Complex> form : forms) {
        assertThat(form.apply(omega).subtract(expected).abs())
            .isLessThan(1e-8 * (1 + expected.abs()));
      }
    }
  }

  /** For 1 / (1 - r/z) all of these have closed forms. */
  @Test
  void responsesOfOnePole() {
    double r = 0.9;
    Cascade pole = Polynomials.of(ONE, new double[] {1, -r}).cascade();
    assertThat(pole.impulseResponse(20)[19]).isCloseTo(Math.pow(r, 19), within(1e-15));
    assertThat(pole.stepResponse(20)[19]).isCloseTo((1 - Math.pow(r, 20)) / (1 - r), within(1e-13));
    for (double w = 0; w < Math.PI; w += 0.25) {
      double power = 1 - 2 * r * Math.cos(w) + r * r;
      assertThat(pole.magnitudeDb(w)).isCloseTo(-10 * Math.log10(power), within(1e-11));
      assertThat(pole.phase(w))
          .isCloseTo(-Math.atan2(r * Math.sin(w), 1 - r * Math.cos(w)), within(1e-13));
      assertThat(pole.groupDelay(w)).isCloseTo((r * Math.cos(w) - r * r) / power, within(1e-11));
    }
  }

  @Test
  void thePhaseIsUnwrappedAndTheDelayIsFiniteAtAZero() {
    Cascade average = Polynomials.of(new double[] {0, 0, 1, 3, 3, 1}, ONE).cascade();
    assertThat(average.phase(3)).isCloseTo(-3.5 * 3, within(1e-12));
    assertThat(average.groupDelay(Math.PI)).isCloseTo(3.5, within(1e-6));
  }

  @Test
  void aNumeratorLostInPrintingIsRefused() {
    assertThatThrownBy(
            () -> Coefficients.ofSections(new double[] {0, 0, 0, 1, -1.8876, 0.8913}).design(1))
        .hasMessageContaining("section 1")
        .hasMessageContaining("lost in printing");
  }
}
