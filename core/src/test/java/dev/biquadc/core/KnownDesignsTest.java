package dev.biquadc.core;

import static dev.biquadc.core.BandType.BANDPASS;
import static dev.biquadc.core.BandType.BANDSTOP;
import static dev.biquadc.core.BandType.HIGHPASS;
import static dev.biquadc.core.BandType.LOWPASS;
import static dev.biquadc.core.Family.BUTTERWORTH;
import static dev.biquadc.core.Family.CHEBYSHEV1;
import static dev.biquadc.core.Family.CHEBYSHEV2;
import static dev.biquadc.core.Family.ELLIPTIC;
import static dev.biquadc.core.Measured.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Textbook problems, SciPy's answers, and inputs that have broken other designers. */
class KnownDesignsTest {
  private static final double ONE_IN_1000_DB = -Measured.db(0.999);

  @Test
  void textbookButterworthMeetsTheStopEdge() {
    Stage stage = mask(LOWPASS, BUTTERWORTH, 0.2, 0.3, 1, 15).match(Match.STOPBAND).design(2);
    assertThat(stage.zpk().gain()).isCloseTo(0.000738, within(1e-6));
    assertThat(stage.zpk().zeros()).hasSize(6).containsOnly(new Complex(-1));
    assertThat(denominators(stage))
        .containsExactly(
            numbers("-0.904366 0.215516 -1.010579 0.358271 -1.268647 0.705128"), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"PHASE, -7.58", "DELAY, -0.63", "MAGNITUDE, -3.01"})
  void besselAtItsCutoff(BesselNorm norm, double db) {
    Stage stage = ByOrder.of(LOWPASS, Family.BESSEL, 4).cutoffHz(100).norm(norm).design(1000);
    assertThat(Measured.db(stage, 100, 1000)).isCloseTo(db, within(0.005));
  }

  @Test
  void gainsAreMetAsGiven() {
    ByMask wanted = ByMask.of(BANDSTOP, BUTTERWORTH).passbandHz(0.1, 0.6).stopbandHz(0.2, 0.5);
    Stage stage = wanted.passbandGain(0.9, 1.1, 0.5, 1.2).stopbandGain(0.1).design(2);
    assertThat(stage.mask().orElseThrow().bands())
        .containsExactly(
            new Mask.Band(0, 0.1, 0.9, 1.1),
            new Mask.Band(0.2, 0.5, 0, 0.1),
            new Mask.Band(0.6, 1, 0.5, 1.2));
    assertThat(stage.cascade().response(0).abs()).isCloseTo(1.1, within(1e-12));
    assertThat(stage.cascade().response(0.6 * Math.PI).abs()).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void autoTakesTheFewestPolesAndThenTheGentlestFamily() {
    ByMask any =
        ByMask.of(LOWPASS)
            .passbandHz(0.1)
            .stopbandHz(0.2)
            .rippleDb(ONE_IN_1000_DB)
            .attenuationDb(60);
    Map.of(any, ELLIPTIC, any.order(8), CHEBYSHEV2, any.order(14), BUTTERWORTH)
        .forEach(
            (wanted, family) ->
                assertThat(wanted.design(2).orderEstimate().orElseThrow().family())
                    .isEqualTo(family));
    assertThat(any.design(2).withExtraOrder(2).orElseThrow().specification().describe())
        .startsWith("elliptic")
        .endsWith("order 8");
    assertThat(any.design(2).withExtraOrder(Integer.MAX_VALUE)).isEmpty();
  }

  @Test
  void butterworthBandPass() {
    Stage stage = ByOrder.of(BANDPASS, BUTTERWORTH, 2).cutoffHz(2000, 3000).design(8000);
    Biquad p = stage.cascade().sections().get(0);
    Biquad q = stage.cascade().sections().get(1);
    double[] expanded = {
      p.a1() + q.a1(),
      p.a2() + p.a1() * q.a1() + q.a2(),
      p.a1() * q.a2() + p.a2() * q.a1(),
      p.a2() * q.a2()
    };
    assertThat(expanded)
        .containsExactly(numbers("1.218951 1.333333 0.666667 0.333333"), within(1e-6));
    assertThat(stage.zpk().gain()).isCloseTo(0.097631, within(1e-6));
    assertThat(stage.zpk().zeros().stream().map(Complex::getReal))
        .containsExactlyInAnyOrder(1.0, 1.0, -1.0, -1.0);
  }

  @Test
  void textbookChebyshevMask() {
    Stage stage = mask(LOWPASS, CHEBYSHEV1, 0.2, 0.3, 1, 15).design(2);
    assertThat(stage.zpk().gain()).isCloseTo(0.001836, within(1e-6));
    assertThat(denominators(stage))
        .containsExactly(numbers("-1.554785 0.649295 -1.499554 0.848219"), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "BUTTERWORTH, 14, 22.67",
    "CHEBYSHEV1, 8, 18.04",
    "CHEBYSHEV2, 8, 8.78",
    "ELLIPTIC, 6, 10.22"
  })
  void ordersAndGroupDelays(Family family, int order, double delay) {
    Cascade cascade = mask(LOWPASS, family, 0.1, 0.2, ONE_IN_1000_DB, 60).design(2).cascade();
    double omega = 0.0125 * Math.PI;
    Complex turn = cascade.response(omega - 1e-6).divide(cascade.response(omega + 1e-6));
    assertThat(cascade.order()).isEqualTo(order);
    assertThat(turn.getArgument() / 2e-6).isCloseTo(delay, within(0.005));
  }

  @ParameterizedTest
  @CsvSource({"LOWPASS, 0.09, 0.11, 0.1, 300, 29", "HIGHPASS, 0.3, 0.25, 0.5, 150, 15"})
  void veryDeepElliptic(
      BandType type, double pass, double stop, double rippleDb, double attenuationDb, int order) {
    Stage stage = mask(type, ELLIPTIC, pass, stop, rippleDb, attenuationDb).design(2);
    assertThat(stage.cascade().order()).isEqualTo(order);
    assertThat(Measured.roomDb(stage, 2)).isCloseTo(0, within(1e-9));
    assertThat(stage.cascade().sections()).allMatch(section -> section.b0() > 1e-3);
  }

  @Test
  void narrowBandPass() {
    Stage stage = ByOrder.of(BANDPASS, BUTTERWORTH, 5).cutoffHz(49, 51).design(44000);
    assertThat(stage.cascade().sections().get(4).poleRadius()).isCloseTo(0.99995671, within(1e-8));
    assertThat(Measured.db(stage, 49, 44000)).isCloseTo(-3.0103, within(1e-5));
    assertThat(Measured.db(stage, 51, 44000)).isCloseTo(-3.0103, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"BUTTERWORTH, 9", "CHEBYSHEV1, 5", "CHEBYSHEV2, 5", "ELLIPTIC, 4"})
  void lopsidedBandStopGetsTheLeastOrder(Family family, int order) {
    ByMask wanted = ByMask.of(BANDSTOP, family).passbandHz(0.1, 0.6).stopbandHz(0.2, 0.5);
    Stage stage = wanted.rippleDb(3).attenuationDb(40).design(2);
    assertThat(stage.cascade().order()).isEqualTo(2 * order);
    assertThat(Measured.roomDb(stage, 2)).isCloseTo(0, within(1e-9));
  }

  @Test
  void gainBelowTheRangeOfADoubleReachesTheSections() {
    Stage stage = ByOrder.of(LOWPASS, BUTTERWORTH, 128).cutoffHz(5).design(48000);
    Measured.assertFiniteAndStable(stage);
    assertThat(Measured.db(stage, 0, 48000)).isCloseTo(0, within(1e-6));
    assertThat(Measured.db(stage, 5, 48000)).isCloseTo(-3.0103, within(1e-5));
    assertThat(stage.warnings()).singleElement().asString().contains("too small for a double");
  }

  @Test
  void aMaskThatAnOrderMeetsExactlyGetsThatOrder() {
    // The edges prewarp to 1 and sqrt(3), so order 4 loses 10 log(1 + 3^4) dB at the second.
    ByMask exact = mask(LOWPASS, BUTTERWORTH, 3, 4, 10 * Math.log10(2), 10 * Math.log10(82));
    assertThat(exact.design(12).cascade().order()).isEqualTo(4);
  }

  @Test
  void twoAttenuationsEachHoldInTheirOwnBand() {
    ByMask wanted = ByMask.of(BANDPASS, CHEBYSHEV1).passbandHz(300, 1000).stopbandHz(250, 3000);
    Stage uneven = wanted.rippleDb(1).attenuationDb(20, 60).design(8000);
    Stage even = wanted.rippleDb(1).attenuationDb(60).design(8000);
    assertThat(uneven.mask().orElseThrow().bands())
        .containsExactly(
            new Mask.Band(0, 250, 0, 0.1),
            new Mask.Band(300, 1000, StrictMath.pow(10, -0.05), 1),
            new Mask.Band(3000, 4000, 0, 0.001));
    assertThat(uneven.cascade().order()).isLessThan(even.cascade().order());
  }

  @Test
  void notchAndSeries() {
    Specification highPass = ByOrder.of(HIGHPASS, CHEBYSHEV2, 3).cutoffHz(1).attenuationDb(40);
    Design design = Design.of(600, highPass, Cookbook.notch(100, 2));
    double alpha = Math.sqrt(3) / 8;
    double[] notch =
        Arrays.stream(new double[] {1, -1, 1, 1 + alpha, -1, 1 - alpha})
            .map(c -> c / (1 + alpha))
            .toArray();
    assertThat(design.cascade().rows()[2]).containsExactly(notch, within(1e-15));
    assertThat(design.order()).isEqualTo(5);
    assertThat(design.zpk().cascade().response(2).subtract(design.cascade().response(2)).abs())
        .isLessThan(1e-13);
    assertThat(design.stages().get(0).attenuationDb()).hasValue(40);
    Stage last = design.stages().get(1);
    assertThat(last.withMargin(Margin.EVEN)).isSameAs(last);
  }

  static ByMask mask(
      BandType type, Family family, double pass, double stop, double ripple, double attenuation) {
    return ByMask.of(type, family)
        .passbandHz(pass)
        .stopbandHz(stop)
        .rippleDb(ripple)
        .attenuationDb(attenuation);
  }

  private static double[] denominators(Stage stage) {
    return stage.cascade().sections().stream()
        .flatMapToDouble(s -> DoubleStream.of(s.a1(), s.a2()))
        .toArray();
  }
}
