package dev.biquadc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Analog filters from textbooks and from high precision. Frequencies are rad/s. */
class AnalogFilterTest {
  private static final double HZ = 1 / (2 * Math.PI);

  private static ByMask mask(BandType type, Family family, String pass, String stop, double delta) {
    return ByMask.of(type, family)
        .passbandHz(Arrays.stream(Measured.numbers(pass)).map(w -> w * HZ).toArray())
        .stopbandHz(Arrays.stream(Measured.numbers(stop)).map(w -> w * HZ).toArray())
        .passbandGain(1 - delta, 1)
        .stopbandGain(delta);
  }

  private static ByMask octave(Family family) {
    return mask(BandType.LOWPASS, family, "1", "2", 0.001);
  }

  /** The unrounded orders are the textbook formulas, evaluated with mpmath. */
  @ParameterizedTest
  @CsvSource({
    "BUTTERWORTH, 15, 14.447593052734",
    "CHEBYSHEV1, 9, 8.1304463836255",
    "CHEBYSHEV2, 9, 8.1304463836255",
    "ELLIPTIC, 6, 5.6734676408287"
  })
  void ordersForAnOctave(Family family, int order, double unrounded) {
    OrderEstimate estimate = octave(family).designAnalog().orderEstimate().orElseThrow();
    assertThat(estimate.order()).isEqualTo(order);
    assertThat(estimate.unroundedOrder().orElseThrow()).isCloseTo(unrounded, within(1e-10));
    assertThat(estimate.selectivity()).isCloseTo(0.5, within(1e-15));
    assertThat(estimate.discrimination())
        .isCloseTo(Math.sqrt((1 / (0.999 * 0.999) - 1) / 999_999), within(1e-16));
  }

  @ParameterizedTest
  @CsvSource({"PASSBAND, 1.2301", "STOPBAND, 1.2619", "BOTH, 1.2459"})
  void matchPlacesTheButterworthCutoff(Match match, double cutoff) {
    AnalogFilter filter = octave(Family.BUTTERWORTH).match(match).designAnalog().filter();
    assertThat(filter.zpk().poles().get(0).abs()).isCloseTo(cutoff, within(5e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "CHEBYSHEV1, PASSBAND, '',"
        + "-0.07552 1.07391 -0.21745 0.94438 -0.33316 0.70095 -0.40868 0.37297 -0.43490 0",
    "CHEBYSHEV2, STOPBAND, 0 2.03085 0 2.30940 0 3.11145 0 5.84761,"
        + "-0.17620 1.45203 -0.57497 1.44705 -1.10688 1.34956 -1.75332 0.92727 -2.10841 0",
    "ELLIPTIC, PASSBAND, 0 1.87644 0 2.46981 0 6.49188,"
        + "-0.13258 1.13935 -0.43339 0.92190 -0.72082 0.37955"
  })
  void rootsForAnOctave(Family family, Match match, String zeros, String poles) {
    Zpk zpk = octave(family).match(match).designAnalog().filter().zpk();
    assertThat(upperHalf(zpk.zeros())).containsExactly(Measured.numbers(zeros), within(1e-5));
    assertThat(upperHalf(zpk.poles())).containsExactly(Measured.numbers(poles), within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "HIGHPASS, BUTTERWORTH, 1 0 0 0, 1 5.223125 13.640519 17.811535",
    "HIGHPASS, CHEBYSHEV1, 1 0 0 0, 1 7.850692 28.532478 71.246141",
    "HIGHPASS, CHEBYSHEV2, 1 0 0.1875 0, 1 2.838494 4.216024 3.124844",
    "HIGHPASS, ELLIPTIC, 1 0 1.463092 0, 1 7.497046 27.371301 69.145634",
    "BANDPASS, BUTTERWORTH, 6.968503 0 0 0, 1 3.820115 10.296641 14.608734 10.296641 3.820115 1",
    "BANDPASS, CHEBYSHEV1, 1.742126 0 0 0, 1 1.532026 5.861053 4.806179 5.861053 1.532026 1",
    "BANDPASS, ELLIPTIC, 0.1 0 2.623691 0 0.1, 1 1.601660 4.692990 1.601660 1"
  })
  void textbookTransformations(BandType type, Family family, String top, String bottom) {
    ByMask wanted =
        type == BandType.HIGHPASS
            ? mask(type, family, "5", "0.5", 0.01)
            : mask(type, family, "0.5 2", "0.2 6", 0.1);
    Match match = family == Family.CHEBYSHEV2 ? Match.STOPBAND : Match.PASSBAND;
    AnalogFilter filter = wanted.match(match).designAnalog().filter();
    assertThat(filter.numerator()).containsExactly(Measured.numbers(top), within(1e-6));
    assertThat(filter.denominator()).containsExactly(Measured.numbers(bottom), within(1e-6));
  }

  @Test
  void eachTransformationIsItsSubstitution() {
    for (AnalogFilter low :
        List.of(
            AnalogFilter.butterworth(3),
            AnalogFilter.chebyshev1(4, 1),
            AnalogFilter.chebyshev2(5, 30),
            AnalogFilter.elliptic(6, 0.5, 50),
            AnalogFilter.bessel(7, BesselNorm.MAGNITUDE))) {
      for (double w : new double[] {0.3, 2, 4.5, 7, 40}) {
        double band = (w * w - 2 * 7) / (w * (7 - 2));
        assertSame(low.toLowpass(3).response(w), low.response(w / 3));
        assertSame(low.toHighpass(3).response(w), low.response(-3 / w));
        assertSame(low.toBandpass(2, 7).response(w), low.response(band));
        assertSame(low.toBandstop(2, 7).response(w), low.response(-1 / band));
      }
    }
  }

  /** The Bessel polynomial, evaluated with mpmath at 300 digits. */
  @ParameterizedTest
  @CsvSource({
    "5, 0.625, 0.79349965924763997, -0.57249765740580688",
    "5, 5, -0.0061059604907383061, 0.17893856438135869",
    "30, 30, -1.6446345385352129e-5, 6.4373627315809779e-5",
    "64, 64, 1.2989934224431393e-9, -1.1820354468460199e-9",
    "128, 16, -0.57913187949494611, 0.17410571536008268",
    "128, 128, -1.4628136967910137e-18, -4.4554843117975836e-18"
  })
  void besselIsAccurateAtAnyOrder(int order, double omega, double real, double imaginary) {
    assertSame(
        AnalogFilter.bessel(order, BesselNorm.DELAY).response(omega), new Complex(real, imaginary));
  }

  @Test
  void everyBesselOrderHasItsHalfPowerAtTheCutoff() {
    for (int order = 1; order <= Specification.MAX_POLES; order++) {
      AnalogFilter filter = AnalogFilter.bessel(order, BesselNorm.MAGNITUDE);
      assertThat(filter.zpk().poles()).hasSize(order).allMatch(pole -> pole.getReal() < 0);
      assertThat(filter.response(1).abs()).isCloseTo(Math.sqrt(0.5), within(1e-12));
    }
  }

  @Test
  void theFilterBehindABilinearStageIsPrewarped() {
    Stage stage = ByOrder.of(BandType.HIGHPASS, Family.BESSEL, 3).cutoffHz(100).design(1000);
    AnalogFilter analog = stage.analog().orElseThrow().filter();
    assertSame(analog.response(2000 * Math.tan(0.4)), stage.cascade().response(0.8));
  }

  @Test
  void badValuesAreRefused() {
    AnalogFilter low = AnalogFilter.butterworth(2);
    assertThatThrownBy(() -> AnalogFilter.butterworth(129)).hasMessageContaining("limit is 128");
    assertThatThrownBy(() -> AnalogFilter.elliptic(3, 2, 1)).hasMessageContaining("not below");
    assertThatThrownBy(() -> AnalogFilter.elliptic(128, 3, 3.001)).hasMessageContaining("axis");
    assertThatThrownBy(() -> low.toLowpass(-1)).hasMessageContaining("-1 rad/s is not above 0");
    assertThatThrownBy(() -> low.toBandpass(2, 1)).hasMessageContaining("reversed");
    assertThatThrownBy(() -> low.toHighpass(1).toHighpass(1)).hasMessageContaining("root at 0");
  }

  private static void assertSame(Complex actual, Complex expected) {
    assertThat(actual.divide(expected).subtract(1).abs()).isLessThan(1e-12);
  }

  private static double[] upperHalf(List<Complex> roots) {
    return roots.stream()
        .filter(root -> root.getImaginary() >= 0)
        .flatMapToDouble(root -> DoubleStream.of(root.getReal(), root.getImaginary()))
        .toArray();
  }
}
