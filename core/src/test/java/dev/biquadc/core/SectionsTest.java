package dev.biquadc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SectionsTest {
  /** The expected values are mpmath's. Plain evaluation gets about four digits of them. */
  @ParameterizedTest
  @CsvSource({
    "-1.999999, 0.9999990000005, 7e-07, 0.020269740298501432, -1.4282844956334462",
    "1.999999, 0.9999990000005, 3.141592, 0.16822914364766647, 1.5112860653747982"
  })
  void responseIsAccurateBesideOneAndMinusOne(
      double a1, double a2, double omega, double real, double imaginary) {
    Complex expected = new Complex(real, imaginary);
    assertThat(new Biquad(1e-12, 0, 0, a1, a2).response(omega).subtract(expected).abs())
        .isLessThan(1e-14 * expected.abs());
  }

  @Test
  void rootsFollowTheOrderOfTheSection() {
    assertThat(new Biquad(3, 0, 0, 0, 0).poles()).isEmpty();
    assertThat(new Biquad(3, 0, 0, 0, 0).zeros()).isEmpty();
    assertThat(new Biquad(3, 3, 0, -0.5, 0).poles()).containsExactly(new Complex(0.5));
    assertThat(new Biquad(0, 3, 0, -0.5, 0).zeros()).isEmpty();
    assertThat(new Biquad(1, 2, 1, 0, 0).scaled(1e-200).zeros())
        .containsExactly(new Complex(-1), new Complex(-1));
    assertThat(new Biquad(1, 0, 0, -1.3, 1).poleRadius()).isEqualTo(1);
    assertThat(new Biquad(1, 0, 0, -1, 0).response(0).isInfinite()).isTrue();
    assertThat(new Biquad(1, 1, 0, 0.5, 0).response(Math.PI).abs()).isZero();
  }

  @Test
  void theSharpestPolesTakeTheNearestZerosAndComeLast() {
    Zpk zpk = new Zpk(pairs(1, 2.5, 1, 1.1), pairs(0.99, 1, 0.5, 1.2), 1);
    List<Biquad> sections = zpk.cascade().sections();
    assertThat(sections.get(1).poleRadius()).isBetween(0.9899, 0.9901);
    assertThat(sections.get(1).zeros().get(0).getArgument()).isBetween(1.0999, 1.1001);
  }

  /** With up to eight poles, and no more zeros than poles. */
  @Provide
  Arbitrary<Zpk> filters() {
    return Combinators.combine(roots(), roots(), Doubles.normal())
        .as(
            (some, others, gain) ->
                some.size() <= others.size()
                    ? new Zpk(some, others, gain)
                    : new Zpk(others, some, gain));
  }

  @Provide
  Arbitrary<Double> omegas() {
    return Doubles.uniform(0, 1).map(share -> share * Math.PI);
  }

  @Property(seed = "4", tries = 300)
  void sectionsMultiplyToTheirRoots(@ForAll("filters") Zpk zpk, @ForAll("omegas") double omega) {
    List<Complex> poles = zpk.poles();
    List<Complex> zeros = zpk.zeros();
    Complex z = ComplexUtils.polar2Complex(1, omega);
    Complex expected = new Complex(zpk.gain());
    for (Complex zero : zeros) {
      expected = expected.multiply(z.subtract(zero));
    }
    for (Complex pole : poles) {
      expected = expected.divide(z.subtract(pole));
    }
    for (Cascade cascade : List.of(zpk.cascade(), zpk.cascade().zpk().cascade())) {
      assertThat(cascade.order()).isEqualTo(poles.size());
      assertThat(cascade.response(omega).subtract(expected).abs())
          .isLessThan(1e-11 * expected.abs());
    }
  }

  @Test
  void refusesRootsThatNoRealCausalFilterHas() {
    assertThatIllegalArgumentException()
        .isThrownBy(new Zpk(List.of(), List.of(Complex.I), 1)::cascade)
        .withMessageContaining("conjugate");
    assertThatIllegalArgumentException()
        .isThrownBy(new Zpk(List.of(Complex.ONE), List.of(), 1)::cascade)
        .withMessageContaining("not causal");
  }

  private static Arbitrary<List<Complex>> roots() {
    Arbitrary<List<Complex>> real = Doubles.normal().map(root -> List.of(new Complex(root)));
    Arbitrary<List<Complex>> pair =
        Combinators.combine(Doubles.uniform(0.1, 1.5), Doubles.uniform(0.01, 3))
            .as((radius, angle) -> pairs(radius, angle));
    return Arbitraries.oneOf(real, pair)
        .list()
        .ofMaxSize(8)
        .withSizeDistribution(RandomDistribution.uniform())
        .map(groups -> groups.stream().flatMap(List::stream).toList())
        .filter(roots -> roots.size() <= 8);
  }

  private static List<Complex> pairs(double... radiusAndAngle) {
    List<Complex> roots = new ArrayList<>();
    for (int i = 0; i < radiusAndAngle.length; i += 2) {
      Complex root = ComplexUtils.polar2Complex(radiusAndAngle[i], radiusAndAngle[i + 1]);
      roots.addAll(List.of(root, root.conjugate()));
    }
    return roots;
  }
}
