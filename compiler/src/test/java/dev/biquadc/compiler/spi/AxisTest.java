package dev.biquadc.compiler.spi;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AxisTest {
  @ParameterizedTest
  @CsvSource({
    "dB, -1.6e-6, 6e-7, false, -1.5e-6 -1e-6 -5e-7 0 5e-7",
    "dB, -0.0011, 0.0011, false, -0.001 -0.0005 0 0.0005 0.001",
    "LSB, 0, 2.1e12, false, 0 5e11 1e12 1.5e12 2e12",
    "LSB, 1e-7, 1e-3, true, 1e-7 1e-6 1e-5 1e-4 1e-3",
    "Hz, 10, 24000, true, 10 100 1k 10k"
  })
  void anAxisHasOneNotation(String unit, double min, double max, boolean log, String expected) {
    Axis axis = new Axis("", unit, min, max, log);
    assertThat(axis.ticks(5).stream().map(axis::text)).containsExactly(expected.split(" "));
  }
}
