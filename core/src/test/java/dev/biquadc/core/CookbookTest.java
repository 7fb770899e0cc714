package dev.biquadc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CookbookTest {
  private static final double RATE_HZ = 48_000;

  private static Complex quadratic(Complex s, double c2, double c1, double c0) {
    return s.multiply(c2).add(c1).multiply(s).add(c0);
  }

  /** The reference is each analog section, at the frequency that the bilinear transform gives. */
  @ParameterizedTest
  @CsvSource({"1000, 0.7071, 6", "30, 4, -18", "12000, 0.3, 40", "23000, 2, -3"})
  void eachSectionIsItsAnalogPrototype(double hz, double q, double db) {
    double a = Math.pow(10, db / 40);
    double r = Math.sqrt(a) / q;
    Map<Cookbook, double[]> prototypes =
        Map.of(
            Cookbook.lowpass(hz, q), new double[] {0, 0, 1, 1, 1 / q, 1},
            Cookbook.highpass(hz, q), new double[] {1, 0, 0, 1, 1 / q, 1},
            Cookbook.bandpass(hz, q), new double[] {0, 1 / q, 0, 1, 1 / q, 1},
            Cookbook.notch(hz, q), new double[] {1, 0, 1, 1, 1 / q, 1},
            Cookbook.allpass(hz, q), new double[] {1, -1 / q, 1, 1, 1 / q, 1},
            Cookbook.peak(hz, q, db), new double[] {1, a / q, 1, 1, 1 / (a * q), 1},
            Cookbook.lowShelf(hz, q, db), new double[] {a, a * r, a * a, a, r, 1},
            Cookbook.highShelf(hz, q, db), new double[] {a * a, a * r, a, 1, r, a});
    prototypes.forEach(
        (section, c) -> {
          Stage stage = section.design(RATE_HZ);
          Cascade cascade = stage.cascade();
          for (double omega = 1e-3; omega < Math.PI; omega *= 1.2) {
            Complex s = new Complex(0, Math.tan(omega / 2) / Math.tan(Math.PI * hz / RATE_HZ));
            Complex h = quadratic(s, c[0], c[1], c[2]).divide(quadratic(s, c[3], c[4], c[5]));
            assertThat(cascade.response(omega).subtract(h).abs())
                .as("%s at %s", section, omega)
                .isLessThan(1e-9);

            AnalogFilter prewarped = stage.analog().orElseThrow().filter();
            assertThat(prewarped.response(2 * RATE_HZ * Math.tan(omega / 2)).subtract(h).abs())
                .isLessThan(1e-9);
          }
        });
  }

  @Test
  void zerosOnTheCircleAreExact() {
    assertThat(Cookbook.highpass(30, 0.7071).design(RATE_HZ).zpk().zeros())
        .containsExactly(Complex.ONE, Complex.ONE);
    assertThat(Cookbook.bandpass(30, 3).design(RATE_HZ).zpk().zeros())
        .containsExactlyInAnyOrder(Complex.ONE, new Complex(-1));
  }

  @Test
  void aGainMustBeInRange() {
    assertThatThrownBy(() -> Cookbook.peak(100, 1, 1e4).design(RATE_HZ))
        .hasMessageContaining("gain_db 10000 is outside");
  }
}
