package dev.biquadc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected values are textbook results and closed forms. */
class AnalogTest {
  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  private static Analog analog(String numerator, String denominator) {
    return Analog.ofPolynomials(numbers(numerator), numbers(denominator));
  }

  private static void assertFilter(Stage stage, String b, String a, double tolerance) {
    Polynomials actual = stage.cascade().polynomials();
    assertThat(actual.a().stream().mapToDouble(c -> c).toArray())
        .containsExactly(numbers(a), within(tolerance));
    assertThat(actual.b().stream().mapToDouble(c -> c).toArray())
        .containsExactly(Arrays.copyOf(numbers(b), numbers(a).length), within(tolerance));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1 2 2 1, 1, 0 0.241686 0.125189, 1 -1.153773 0.656993 -0.135335",
    "1, 1 2 2, 0.5, 0 0.290786, 1 -1.064561 0.367879",
    "1 1, 1 5 6, 0.1, 1 -0.896643, 1 -1.559549 0.606531",
    "1, 1 2, 0.5, 1, 1 -0.367879",
    "4 10 8, 1 3 5 3, 0.2, 4 -6.064045 2.336809, 1 -2.391129 1.957691 -0.548812",
    "1 0 4.525, 1 0.692 0.504, 1, 0.308 2.071691 0.500574, 1 -1.151735 0.500574"
  })
  void textbookImpulseInvariance(String top, String bottom, double period, String b, String a) {
    Stage stage = analog(top, bottom).method(Method.IMPULSE).scale(false).design(1 / period);
    assertFilter(stage, b, a, 6e-7);
    boolean direct = numbers(top).length == numbers(bottom).length;
    assertThat(stage.warnings())
        .filteredOn(w -> !w.contains("the analog filter, at"))
        .hasSize(direct ? 1 : 0)
        .allMatch(w -> w.contains("direct term 1"));
  }

  @ParameterizedTest
  @CsvSource({
    "IMPULSE, 1, 1 2 1, 0.1, 0 0.00904837418, 1 -1.8096748361 0.8187307531, 1e-10",
    "IMPULSE, 1, 1 0 0 0, 1, 0 0.5 0.5, 1 -3 3 -1, 0",
    // 2 + 1 / (s + 1): only the second term is scaled.
    "IMPULSE, 2 3, 1 1, 0.5, 2.5 -1.2130613194, 1 -0.6065306597, 1e-10",
    "ZOH, 1, 1 2 0, 0.1, 0 0.004683 0.004381, 1 -1.818731 0.818731, 6e-7",
    "ZOH, 1, 1 0 0, 1, 0 0.5 0.5, 1 -2 1, 0",
    "ZOH, 1 0, 1 1, 1, 1 -1, 1 -0.3678794412, 1e-10",
    "ZOH, 1, 1 1e9, 1, 0 1e-9, 1 0, 1e-24",
    "BACKWARD, 3, 1 3, 1, 0.75, 1 -0.25, 0",
    "BACKWARD, 1 2 3, 1 0, 0.5, 5.5 -6 2, 1 -1 0, 1e-14",
    "FORWARD, 3, 1 3, 0.25, 0 0.75, 1 -0.25, 0",
    "MATCHED, 1 2, 1 3, 0.1, 0.953211 -0.780423, 1 -0.740818, 6e-7",
    // The integral gain 5 T is kept: b0 = 0.5 / (1 - exp(-0.25)).
    "MATCHED, 2 5, 1 0, 0.1, 2.260406 -1.760406, 1 -1, 6e-7",
    "MATCHED, 1, 1 0 0, 1, 0 0.5 0.5, 1 -2 1, 0",
    "BILINEAR, 1, 0 2, 1, 0.5, 1, 0",
    "BILINEAR, 1 0, 1, 0.5, 4 -4, 1 1, 0",
    // A zero at s = 2 / T goes to infinity.
    "BILINEAR, -1 2, 1 2, 1, 0 1, 1 0, 0"
  })
  void knownResults(
      Method method, String top, String bottom, double period, String b, String a, double error) {
    assertFilter(analog(top, bottom).method(method).design(1 / period), b, a, error);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void aPlainGainStaysOne(Method method) {
    assertFilter(analog("1", "0 2").method(method).design(10), "0.5", "1", 0);
  }

  @Test
  void aTinyPeriodLosesNothing() {
    Zpk zpk = analog("1", "1 4 3").method(Method.IMPULSE).design(1e6).zpk();
    // T (exp(-T) - exp(-3T)) / 2 = T^2 (1 - 2T + 13 T^2 / 6 - ...)
    assertThat(zpk.gain()).isCloseTo(9.999980000021667e-13, within(1e-27));
    assertThat(zpk.zeros()).containsExactly(Complex.ZERO);
  }

  @Test
  void samplingZerosTendToTheEulerianRoots() {
    Zpk zpk = analog("1", "1 2 2 1").method(Method.ZOH).design(1e12).zpk();
    assertThat(zpk.zeros().stream().mapToDouble(Complex::getReal).sorted().toArray())
        .containsExactly(new double[] {-2 - Math.sqrt(3), -2 + Math.sqrt(3)}, within(1e-11));
    assertThat(zpk.gain()).isCloseTo(1e-36 / 6, withinPercentage(1e-9));
  }

  private static Zpk butterworth(int order) {
    List<Complex> poles = new ArrayList<>();
    for (int k = 0; k < order / 2; k++) {
      double angle = Math.PI * (2 * k + 1) / (2 * order);
      poles.add(new Complex(-Math.sin(angle), Math.cos(angle)));
      poles.add(new Complex(-Math.sin(angle), -Math.cos(angle)));
    }
    return new Zpk(List.of(), poles, 1);
  }

  private static Complex valueAt(Zpk zpk, Complex x) {
    Complex value = new Complex(zpk.gain());
    for (Complex zero : zpk.zeros()) {
      value = value.multiply(x.subtract(zero));
    }
    for (Complex pole : zpk.poles()) {
      value = value.divide(x.subtract(pole));
    }
    return value;
  }

  /** The inverse Laplace transform, for simple poles. */
  private static double timeResponse(Zpk zpk, double t) {
    double sum = 0;
    for (Complex pole : zpk.poles()) {
      List<Complex> others = zpk.poles().stream().filter(p -> !p.equals(pole)).toList();
      Complex residue = valueAt(new Zpk(zpk.zeros(), others, zpk.gain()), pole);
      sum += residue.multiply(pole.multiply(t).exp()).getReal();
    }
    return t < 0 ? 0 : sum;
  }

  @Test
  void aButterworthKeepsItsImpulseResponse() {
    Zpk analog = butterworth(10);
    double[] h =
        Analog.ofRoots(analog).method(Method.IMPULSE).design(10).cascade().impulseResponse(600);
    for (int n = 0; n < h.length; n++) {
      assertThat(h[n]).isCloseTo(0.1 * timeResponse(analog, 0.1 * n), within(1e-13));
    }
  }

  /** At these orders the aliases are below 1e-19, so the response is the analog one. */
  @ParameterizedTest
  @CsvSource({"128, 10", "40, 300", "12, 10"})
  void highOrdersStayAccurate(int order, double rateHz) {
    Zpk analog = butterworth(order);
    Cascade cascade = Analog.ofRoots(analog).method(Method.IMPULSE).design(rateHz).cascade();
    for (double omega = 0; omega < 2; omega += 0.05) {
      Complex expected = valueAt(analog, new Complex(0, omega));
      assertThat(cascade.response(omega / rateHz).subtract(expected).abs()).isLessThan(1e-9);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-15})
  void repeatedAndNearlyRepeatedPoles(double gap) {
    List<Complex> poles = IntStream.range(0, 8).mapToObj(k -> new Complex(-1 - k * gap)).toList();
    Analog lag = Analog.ofRoots(new Zpk(List.of(), poles, 1)).method(Method.IMPULSE);
    double[] h = lag.design(4).cascade().impulseResponse(100);
    for (int n = 0; n < h.length; n++) {
      double t = n / 4.0;
      assertThat(h[n]).isCloseTo(Math.pow(t, 7) / 5040 * Math.exp(-t) / 4, within(1e-14));
    }
  }

  @Test
  void aRepeatedComplexPair() {
    double[] h =
        analog("2", "1 4 8 8 4").method(Method.IMPULSE).design(2).cascade().impulseResponse(30);
    for (int n = 0; n < h.length; n++) {
      double t = n / 2.0;
      assertThat(h[n]).isCloseTo(Math.exp(-t) * (Math.sin(t) - t * Math.cos(t)) / 2, within(1e-15));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-200, 0.3, 0.999999, 1})
  void aHoldSamplesTheDelayedStepResponse(double delay) {
    for (String top : List.of("1", "2 1", "3 0 1")) {
      Stage stage = analog(top, "1 2 5").method(Method.ZOH).delaySamples(delay).design(4);
      Zpk analog = stage.analog().orElseThrow().filter().zpk();
      List<Complex> poles = new ArrayList<>(analog.poles());
      poles.add(Complex.ZERO);
      Zpk step = new Zpk(analog.zeros(), poles, analog.gain());
      double[] y = stage.cascade().stepResponse(40);
      for (int n = 0; n < y.length; n++) {
        assertThat(y[n]).isCloseTo(timeResponse(step, (n - delay) / 4), within(1e-13));
      }
    }
  }

  @Test
  void prewarpingKeepsOneFrequency() {
    Stage stage = analog("3 1", "1 2 400").prewarpHz(3).design(10);
    Complex expected =
        valueAt(stage.analog().orElseThrow().filter().zpk(), new Complex(0, 6 * Math.PI));
    assertThat(stage.cascade().response(0.6 * Math.PI).subtract(expected).abs()).isLessThan(1e-13);
  }

  @Test
  void aliasingMovesTheZerosOfAChebyshev2() {
    AnalogFilter prototype = AnalogFilter.chebyshev2(9, 60).toLowpass(2);
    Zpk zpk = Analog.ofRoots(prototype.zpk()).method(Method.IMPULSE).design(1).zpk();
    assertRoots(
        zpk.poles(), "0.09935 0.83254 0.06946 0.55842 0.07254 0.32253 0.10392 0.13856 0.12143 0");
    assertRoots(
        zpk.zeros(),
        "-0.38171 2.66604 -0.29927 0.90552 -0.43146 0.48800 -0.25904 0 -0.06721 0 0 0");
  }

  private static void assertRoots(List<Complex> actual, String upperHalf) {
    double[] parts = numbers(upperHalf);
    assertThat(actual.stream().filter(root -> root.getImaginary() >= 0)).hasSize(parts.length / 2);
    for (int i = 0; i < parts.length; i += 2) {
      Complex expected = new Complex(parts[i], parts[i + 1]);
      assertThat(actual).anyMatch(root -> root.subtract(expected).abs() < 1e-5);
    }
  }

  @Test
  void textbookInverseImpulseInvariance() {
    double p = Math.exp(-0.9);
    double q = Math.exp(-1.2);
    Zpk digital =
        Polynomials.of(new double[] {5, -2 * q - 3 * p}, new double[] {1, -p - q, p * q}).zpk();
    Zpk analog = Analog.inverseImpulseInvariance(digital, 1 / 0.3, false).zpk();
    assertRoots(analog.poles(), "-3 0 -4 0");
    assertRoots(analog.zeros(), "-3.4 0");
    assertThat(analog.gain()).isCloseTo(5, within(1e-13));
  }

  @ParameterizedTest
  @CsvSource({"1, 1 2 2 1", "1 3, 1 4 8 8 4", "2, 1 3 3 1", "1 2, 1 0 0", "1 0 4, 1 1 2", "3, 1"})
  void theInverseUndoesImpulseInvariance(String top, String bottom) {
    for (boolean scale : new boolean[] {true, false}) {
      Stage stage = analog(top, bottom).method(Method.IMPULSE).scale(scale).design(3);
      Zpk back = Analog.inverseImpulseInvariance(stage.zpk(), 3, scale).zpk();
      Zpk original = stage.analog().orElseThrow().filter().zpk();
      assertThat(back.zeros()).hasSameSizeAs(original.zeros());
      for (double omega : new double[] {0.1, 1, 5}) {
        Complex s = new Complex(0, omega);
        assertThat(valueAt(back, s).divide(valueAt(original, s)).subtract(1).abs())
            .isLessThan(1e-11);
      }
    }
  }

  private static List<Complex> randomRoots(Random random, int count) {
    List<Complex> roots = new ArrayList<>();
    while (roots.size() < count) {
      double size = Math.pow(10, random.nextDouble(-2, 1.3));
      double angle = random.nextDouble(0.01, Math.PI / 2);
      if (roots.size() + 1 < count && random.nextBoolean()) {
        roots.add(new Complex(-size * Math.sin(angle), size * Math.cos(angle)));
        roots.add(new Complex(-size * Math.sin(angle), -size * Math.cos(angle)));
      } else {
        roots.add(new Complex(random.nextInt(4) == 0 ? -1 : -size));
      }
    }
    return roots;
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "FORWARD")
  void stableStaysStable(Method method) {
    Random random = new Random(3);
    for (int i = 0; i < 150; i++) {
      int order = random.nextInt(1, 9);
      Zpk analog =
          new Zpk(randomRoots(random, random.nextInt(order + 1)), randomRoots(random, order), 2);
      double rateHz = Math.pow(10, random.nextDouble(-0.5, 2));
      Cascade cascade = Analog.ofRoots(analog).method(method).design(rateHz).cascade();
      assertThat(cascade.sections()).allMatch(section -> section.poleRadius() < 1);
      if (method != Method.IMPULSE) {
        assertThat(cascade.response(0).getReal())
            .as("DC gain of %s at %s Hz", analog, rateHz)
            .isCloseTo(valueAt(analog, Complex.ZERO).getReal(), withinPercentage(1e-4));
      }
    }
  }

  @Test
  void doubtfulResultsAreDesignedWithAWarning() {
    Analog lag = analog("4", "1 4").method(Method.FORWARD);
    assertThat(lag.design(2.1).warnings()).singleElement().asString().contains("over the analog");
    assertThat(lag.design(2).warnings().toString()).contains("above 2 Hz", "on the unit circle");
    assertThat(lag.design(1).warnings().toString()).contains("above 2 Hz", "unstable", "radius 3");
    assertThat(analog("1", "1 2 0").method(Method.ZOH).design(10).warnings())
        .singleElement()
        .matches(warning -> warning.contains("on the unit circle"));
    assertThat(analog("1", "1 -5").method(Method.BACKWARD).design(1).warnings().toString())
        .contains("hides");
    assertThat(analog("1", "1 1 100").method(Method.MATCHED).design(1).warnings().toString())
        .contains("aliases");
  }

  @Test
  void refusalsNameTheirKey() {
    Zpk lone = new Zpk(List.of(), List.of(Complex.I), 1);
    Zpk tooMany = new Zpk(List.of(), Collections.nCopies(129, new Complex(-1)), 1);
    Map.ofEntries(
            Map.entry(analog("0", "1 1"), "numerator has no"),
            Map.entry(analog("1", "0 0"), "denominator has no"),
            Map.entry(analog("1", "1 NaN"), "not finite"),
            Map.entry(analog("1", "1e-300 1e300"), "out of a double's range"),
            Map.entry(analog("1e300", "1e-300"), "out of a double's range"),
            Map.entry(Analog.ofRoots(lone), "without its conjugate"),
            Map.entry(Analog.ofRoots(tooMany), "the limit is 128"),
            Map.entry(analog("1", "1 1").prewarpHz(0.5), "Nyquist"),
            Map.entry(analog("1", "1 1").scale(false), "scale has no effect"),
            Map.entry(analog("1", "1 1").method(Method.ZOH).delaySamples(2), "outside 0 to 1"),
            Map.entry(analog("1 0", "1").method(Method.ZOH), "more zeros (1) than poles (0)"),
            Map.entry(analog("1", "1 -2"), "to infinity"),
            Map.entry(analog("1", "1 -1e4").method(Method.MATCHED), "to infinity"),
            Map.entry(analog("1", "1 -1e4").method(Method.ZOH), "too far"),
            Map.entry(analog("1", "1 2e6 1e12").method(Method.IMPULSE), "dies out"))
        .forEach(
            (analog, complaint) ->
                assertThatThrownBy(() -> analog.design(1))
                    .isInstanceOf(SpecificationException.class)
                    .hasMessageContaining(complaint));
    Zpk alternating = new Zpk(List.of(), List.of(new Complex(-0.5)), 1);
    assertThatThrownBy(() -> Analog.inverseImpulseInvariance(alternating, 1, true))
        .hasMessageContaining("the pole at -0.5");
  }
}
