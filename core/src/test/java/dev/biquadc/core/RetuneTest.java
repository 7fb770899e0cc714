package dev.biquadc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.core.internal.specification.BandTypes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RetuneTest {
  private static Coefficients chebyshev(int order) {
    ByOrder lowpass = ByOrder.of(BandType.LOWPASS, Family.CHEBYSHEV1, order).rippleDb(1);
    return Coefficients.ofSections(lowpass.cutoffHz(0.2).design(2).cascade().rows());
  }

  @Test
  void textbookLowpassToHighpass() {
    Stage stage = chebyshev(4).retune(Retune.of(0.2, BandType.HIGHPASS, 0.6)).design(2);
    assertThat(stage.zpk().gain()).isCloseTo(0.024261, within(6e-7));
    assertThat(stage.zpk().zeros()).hasSize(4).containsOnly(Complex.ONE);
    double[] denominators =
        stage.cascade().sections().stream()
            .flatMapToDouble(section -> DoubleStream.of(section.a1(), section.a2()))
            .toArray();
    assertThat(denominators)
        .containsExactly(new double[] {1.041569, 0.401949, 0.556147, 0.764714}, within(6e-7));
  }

  /** Constantinides's table: what stands for 1/z, from an edge t to the edges u and v. */
  private static Complex allPass(BandType type, Complex delay, double t, double u, double v) {
    if (BandTypes.edges(type) == 1) {
      double alpha =
          type == BandType.LOWPASS
              ? -Math.sin((t - u) / 2) / Math.sin((t + u) / 2)
              : -Math.cos((t + u) / 2) / Math.cos((t - u) / 2);
      return delay
          .add(alpha)
          .divide(delay.multiply(alpha).add(1))
          .multiply(BandTypes.inverts(type) ? -1 : 1);
    }
    double alpha = Math.cos((v + u) / 2) / Math.cos((v - u) / 2);
    double k = Math.tan(t / 2) * Math.pow(Math.tan((v - u) / 2), BandTypes.inverts(type) ? 1 : -1);
    double c1 = -2 * alpha * (BandTypes.inverts(type) ? 1 : k) / (k + 1);
    double c2 = (BandTypes.inverts(type) ? 1 - k : k - 1) / (k + 1);
    return delay
        .add(c1)
        .multiply(delay)
        .add(c2)
        .divide(delay.multiply(c2).add(c1).multiply(delay).add(1))
        .multiply(BandTypes.inverts(type) ? 1 : -1);
  }

  @ParameterizedTest
  @EnumSource
  void theResponseIsThatOfTheSubstitution(BandType type) {
    // Among them: a delay, no poles but at 0, and a pole at Nyquist.
    List<Coefficients> sources =
        List.of(
            chebyshev(5),
            Coefficients.ofSections(new double[] {0, 0.2, 0.1, 1, -1.1, 0.4}),
            Coefficients.ofPolynomials(new double[] {1, 1, 1, 1}, new double[] {-4}),
            Coefficients.ofSections(new double[] {1, 0.5, 0, 1, 1, 0}));
    for (Coefficients source : sources) {
      for (double low : new double[] {0.2, 0.45}) {
        double[] to = Arrays.copyOf(new double[] {low, 0.7}, BandTypes.edges(type));
        Cascade before = source.design(2).cascade();
        Cascade after = source.retune(Retune.of(0.2, type, to)).design(2).cascade();
        assertThat(after.order()).isEqualTo(before.order() * BandTypes.edges(type));
        for (double omega = 0.05; omega < Math.PI; omega += 0.1) {
          Complex delay = new Complex(0, -omega).exp();
          Complex moved = allPass(type, delay, 0.2 * Math.PI, low * Math.PI, 0.7 * Math.PI);
          Complex expected = before.response(-moved.getArgument());
          assertThat(after.response(omega).subtract(expected).abs())
              .isLessThan(1e-11 * (1 + expected.abs()));
        }
      }
    }
  }

  @Test
  void badEdgesAndTooManyPolesAreRefused() {
    assertThatThrownBy(() -> chebyshev(2).retune(Retune.of(1, BandType.BANDPASS, 0.5)).design(2))
        .hasMessageContainingAll("retune.from 1 Hz is not below", "retune.to 0.5 is one frequency");
    Coefficients large = chebyshev(65).retune(Retune.of(0.2, BandType.BANDSTOP, 0.3, 0.5));
    assertThatThrownBy(() -> large.design(2)).hasMessageContaining("130 poles");
  }
}
