package dev.biquadc.quantize.internal.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class TransferTest {
  private static final double[] ONE = {1};

  @Test
  void secondOrderStabilityIsTheTriangle() {
    for (int a1 = -20; a1 <= 20; a1++) {
      for (int a2 = -10; a2 <= 10; a2++) {
        assertThat(Transfer.of(ONE, new double[] {8, a1, a2}).isStable())
            .as("%d %d", a1, a2)
            .isEqualTo(a2 < 8 && Math.abs(a1) < 8 + a2);
      }
    }
  }

  @Test
  void onePoleOfManyDecides() {
    Transfer product = Transfer.ONE;
    for (int i = 1; i <= 30; i++) {
      product = product.times(Transfer.of(ONE, new double[] {1, -1 + i / 1024.0}));
    }
    assertThat(product.isStable()).isTrue();
    assertThat(product.times(Transfer.of(ONE, new double[] {1, Math.nextDown(1.0)})).isStable())
        .isTrue();
    assertThat(product.times(Transfer.of(ONE, new double[] {1, 1})).isStable()).isFalse();
  }

  /** A resonator peaks at 1 / ((1 - r^2) sin(angle)), here in a band a billionth wide. */
  @Test
  void theNarrowestPeakIsFound() {
    double a2 = 1 - 0x1p-30;
    double a1 = -1.2345;
    double sine = Math.sqrt(1 - a1 * a1 / (4 * a2));
    Magnitude.Extreme peak =
        Magnitude.of(Transfer.of(ONE, new double[] {1, a1, a2})).highest(0, Math.PI);
    assertThat(peak.gain()).isCloseTo(0x1p30 / sine, withinPercentage(1e-7));
    assertThat(peak.omega()).isCloseTo(Math.asin(sine), within(1e-8));
  }

  /** The magnitude of 1 + 1/z is 2 cos(omega / 2). */
  @Test
  void aBandEndsAtItsEdges() {
    Magnitude magnitude = Magnitude.of(Transfer.of(new double[] {1, 1}, ONE));
    assertThat(magnitude.highest(1, 2).gain()).isCloseTo(2 * Math.cos(0.5), within(1e-10));
    assertThat(magnitude.lowest(1, 2).gain()).isCloseTo(2 * Math.cos(1), within(1e-10));
  }
}
