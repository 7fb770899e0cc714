package dev.biquadc.quantize.datapath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Design;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Quantizer;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorstCaseTest {
  private static Datapath datapath(boolean unsigned, double... row) {
    Arithmetic arithmetic =
        Arithmetic.builder().inputBits(8).inputUnsigned(unsigned).optimize(false).build();
    return Quantizer.quantize(Design.of(1000, Coefficients.ofSections(row)), arithmetic).datapath();
  }

  private static long[] forOutput(Datapath datapath, int sign, int maxLength) {
    return WorstCase.input(datapath, datapath.nodes().size() - 1, sign, maxLength);
  }

  @Test
  void theCodesFollowTheSignsOfTheResponseBackward() {
    double[] row = {0.25, 0.125, -0.5, 1, 0, 0};
    assertThat(forOutput(datapath(false, row), 1, 100)).containsExactly(-128, 127, 127);
    assertThat(forOutput(datapath(true, row), -1, 100)).containsExactly(255, 0, 0);
    assertThat(forOutput(datapath(false, row), 1, 1)).containsExactly(127);
  }

  /** An integrator, an oscillator, and poles far outside the circle on either side. */
  @ParameterizedTest
  @CsvSource({"-1, 0", "0, 1", "-1.9, 0", "1.9, 0", "-1, 1.5"})
  void anUnstableFilterIsDrivenToBothRails(double a1, double a2) {
    Datapath datapath = datapath(false, 0.25, 0, 0, 1, a1, a2);
    for (int sign : new int[] {1, -1}) {
      Simulator simulator = Simulator.of(datapath);
      long[] output = Arrays.stream(forOutput(datapath, sign, 5000)).map(simulator::step).toArray();
      assertThat(output).endsWith(sign > 0 ? 127 : -128);
    }
  }

  @Test
  void badArgumentsAreNamed() {
    Datapath datapath = datapath(false, 0.5, 0, 0, 1, -0.5, 0);
    assertThatThrownBy(() -> forOutput(datapath, 0, 1)).hasMessageContaining("sign is 0");
    assertThatThrownBy(() -> forOutput(datapath, 1, 0)).hasMessageContaining("maxLength is 0");
  }
}
