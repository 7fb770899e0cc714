package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.FindingCode;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.Verdict;
import dev.biquadc.quantize.Width;
import dev.biquadc.quantize.datapath.Simulator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Wide samples, poles next to 1, and sums that need more than a long. */
class SlowFiltersTest {
  private static Verdict passing(Design design, Arithmetic.Builder arithmetic) {
    Verdict verdict = Quantizer.quantize(design, arithmetic.build()).verdict();
    assertThat(verdict.ok()).as("%s", verdict.findings()).isTrue();
    return verdict;
  }

  @ParameterizedTest
  @CsvSource({"third-octave, 8", "eeg, 8", "thermocouple, 1", "10-hz-at-125-mhz, 1", "order-30, 1"})
  void eachPassesWithinItsAim(String name, double mostLsb) {
    Verdict verdict = Examples.check(name).verdict();
    assertThat(verdict.ok()).isTrue();
    assertThat(verdict.errorBoundLsb().orElseThrow()).isLessThanOrEqualTo(mostLsb);
    assertThat(verdict.findings()).noneMatch(f -> f.is(FindingCode.COARSE));
  }

  @Test
  void theEegFilterIsWithinOneLsbWhenAsked() {
    assertThat(Examples.check("eeg", "arithmetic.max_error_lsb=1").verdict().ok()).isTrue();
  }

  @Test
  void aCoarseBoundIsWarnedOf() {
    Verdict verdict = Examples.check("eeg", "arithmetic.state_bits=26").verdict();
    assertThat(verdict.errorBoundLsb().orElseThrow()).isGreaterThan(8);
    assertThat(verdict.findings())
        .anyMatch(f -> f.is(FindingCode.COARSE) && f.severity() == Finding.Severity.WARNING);
  }

  @ParameterizedTest
  @ValueSource(strings = {"arithmetic.input_bits=24", "arithmetic.state_bits=30"})
  void aCpuChangesTheBoundLittle(String setting) {
    double[] bounds =
        Stream.of("generic", "cortex-m0", "cortex-m4")
            .mapToDouble(
                cpu ->
                    Examples.check("third-octave", setting, "arithmetic.cpu=" + cpu)
                        .verdict()
                        .errorBoundLsb()
                        .orElseThrow())
            .sorted()
            .toArray();
    assertThat(bounds[2] / bounds[0]).isLessThan(16);
  }

  /** Such a high-pass answers a step with exp(-w t / sqrt(2)) (cos - sin)(w t / sqrt(2)). */
  @Test
  void aHighPassAtAMillionthKeepsThirtyTwoBits() {
    Arithmetic.Builder wide = Arithmetic.builder().inputBits(32).maxErrorLsb(1);
    passing(Design.of(1e6, ByOrder.of(BandType.HIGHPASS, Family.BUTTERWORTH, 4).cutoffHz(1)), wide);
    QuantizedFilter second =
        Quantizer.quantize(
            Design.of(1e6, ByOrder.of(BandType.HIGHPASS, Family.BUTTERWORTH, 2).cutoffHz(1)),
            wide.build());
    Simulator simulator = second.simulator();
    for (int n = 0; n < 2_000_000; n++) {
      long y = simulator.step(1 << 30);
      if (n % 50_000 == 0) {
        double angle = Math.PI * Math.sqrt(2) * (n + 0.5) / 1e6;
        assertThat(y * 0x1p-30)
            .isCloseTo(Math.exp(-angle) * (Math.cos(angle) - Math.sin(angle)), within(1e-5));
      }
    }
  }

  @Test
  void noCoefficientIsShrunkToMakeASumFit() {
    Design tiny =
        Design.of(
            1000,
            Coefficients.ofSections(
                new double[] {0, 0.5, 0, 1, 0, 0},
                new double[] {
                  -0.2595624298551591, -0.37374971270664425, 0.15698116720051392, 1, -0.625, 0
                },
                new double[] {
                  0.12354902482786034,
                  0.07049831478805926,
                  0.03659778843095941,
                  1,
                  0.5706100463867188,
                  0.2962207794189453
                }));
    passing(tiny, Arithmetic.builder().form(Arithmetic.Form.PARALLEL));
    passing(
        Design.of(100, Cookbook.highpass(1.032, 5.31)),
        Arithmetic.builder()
            .stateBits(Width.of(41))
            .structure(Arithmetic.Structure.DF2)
            .scaling(Arithmetic.Scaling.L2));
  }

  /** A direct form needs over 40 bits here. */
  @Test
  void theFewestBitsOfASlowFilterAreThoseOfTheSvf() {
    Verdict verdict = Examples.check("thermocouple", "arithmetic.coefficient_bits=min").verdict();
    assertThat(verdict.ok()).isTrue();
    assertThat(verdict.coefficientBits()).isLessThanOrEqualTo(10);
  }

  @Test
  void statesReachSixtyFourBits() {
    Verdict verdict =
        Examples.check("imu", "arithmetic.state_bits=64", "arithmetic.coefficient_bits=64")
            .verdict();
    assertThat(verdict.ok()).isTrue();
    assertThat(verdict.stateBits()).isEqualTo(64);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"state_bits=18", "coefficient_bits=3", "structure=df1", "max_error_lsb=0.4"})
  void everyHintNamesAChangeThatPasses(String setting) {
    List<String> base =
        List.of(
            "arithmetic.input_bits=24",
            "arithmetic.max_error_lsb=1",
            "arithmetic." + setting,
            setting.startsWith("structure")
                ? "arithmetic.state_bits=30"
                : "arithmetic.cpu=generic");
    Verdict failed = Examples.check("thermocouple", base.toArray(String[]::new)).verdict();
    assertThat(failed.ok()).isFalse();
    for (String fix :
        failed.findings().get(0).hint().replaceFirst("rounding moved .*?; ", "").split("; ")) {
      assertThat(fix).matches("\\w+ = \\S+ passes");
      String change = "arithmetic." + fix.replace(" passes", "").replace(" ", "");
      assertThat(
              Examples.check(
                      "thermocouple",
                      Stream.concat(base.stream(), Stream.of(change)).toArray(String[]::new))
                  .verdict()
                  .ok())
          .as(fix)
          .isTrue();
    }
  }
}
