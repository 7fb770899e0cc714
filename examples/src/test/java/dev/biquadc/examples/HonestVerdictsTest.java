package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.biquadc.codegen.CodeOptions;
import dev.biquadc.codegen.Generator;
import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Claim;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.core.BandType;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.core.Specification;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Deviation;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.FindingCode;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.SweepRow;
import dev.biquadc.quantize.Verdict;
import dev.biquadc.quantize.datapath.FloatSimulator;
import dev.biquadc.quantize.datapath.Simulator;
import dev.biquadc.testkit.Checkout;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Filters whose verdict could mislead. The expected values are SciPy's, or closed forms. */
class HonestVerdictsTest {
  private static CheckedFilter check(String name, String... overrides) {
    return Compiler.check(
        Compiler.read(
            Checkout.file("examples/src/test/resources/verdicts/" + name), List.of(overrides)));
  }

  private static QuantizedFilter quantize(Specification design, Arithmetic.Builder arithmetic) {
    return Quantizer.quantize(Design.of(48000, design), arithmetic.build());
  }

  private static Finding only(Verdict verdict, FindingCode code) {
    List<Finding> found = verdict.findings().stream().filter(f -> f.is(code)).toList();
    assertThat(found).as("%s", verdict.findings()).hasSize(1);
    return found.get(0);
  }

  @Test
  void aFloatFilterThatDivergesFails() {
    Verdict verdict = check("float-diverges.toml").verdict();
    assertThat(verdict.stable()).isTrue();
    assertThat(only(verdict, FindingCode.NOT_FINITE).severity()).isEqualTo(Finding.Severity.ERROR);
  }

  /** (1 - 7/8z)^16, whose coefficients doubles hold exactly, amplifies round-off by 15^16. */
  @Test
  void doublesAreMeasuredToo() {
    double[] a = {1};
    for (int i = 0; i < 16; i++) {
      a = org.apache.commons.math3.util.MathArrays.convolve(a, new double[] {1, -0.875});
    }
    Arithmetic.Builder doubles =
        Arithmetic.builder().format(Arithmetic.Format.FLOAT64).form(Arithmetic.Form.DIRECT);
    Verdict verdict =
        quantize(Coefficients.ofPolynomials(new double[] {0x1p-48}, a), doubles).verdict();
    assertThat(verdict.stable()).isTrue();
    assertThat(verdict.findings())
        .anyMatch(
            f ->
                f.severity() == Finding.Severity.ERROR
                    && (f.is(FindingCode.NOT_FINITE) || f.is(FindingCode.ROUND_OFF)));
    assertThat(
            only(
                    check("float-diverges.toml", "arithmetic.format=float64").verdict(),
                    FindingCode.ROUND_OFF)
                .severity())
        .isEqualTo(Finding.Severity.NOTE);
  }

  /** SciPy leaves the whole gain in the first section, so all the others amplify. */
  @ParameterizedTest
  @CsvSource({"10, TDF2", "12, TDF2", "12, DF1", "14, DF2"})
  void laterGainDoesNotLiftTheDenormalGuard(int order, Arithmetic.Structure structure) {
    Cascade spread =
        ByOrder.of(BandType.LOWPASS, Family.BUTTERWORTH, order)
            .cutoffHz(100)
            .design(48000)
            .cascade();
    double[][] rows =
        spread.sections().stream().map(s -> s.scaled(1 / s.b0()).row()).toArray(double[][]::new);
    rows[0] =
        spread.sections().get(0).scaled(spread.zpk().gain() / spread.sections().get(0).b0()).row();
    assertSilent(
        quantize(
            Coefficients.ofSections(rows),
            Arithmetic.builder()
                .format(Arithmetic.Format.FLOAT32)
                .structure(structure)
                .optimize(false)));
  }

  @Test
  void scipysOwnSectionsAreSilentInSilence() {
    assertSilent(check("float-guard.toml").quantized());
  }

  private static void assertSilent(QuantizedFilter filter) {
    assertThat(filter.verdict().ok()).as("%s", filter.verdict().findings()).isTrue();
    FloatSimulator simulator = filter.floatSimulator();
    assertThat(
            DoubleStream.generate(() -> Math.abs(simulator.step(0)))
                .limit(50_000)
                .max()
                .orElseThrow())
        .isLessThan(1e-15);
  }

  @Test
  void anAliasedDesignIsNotSaidToMeetItsSpecification() {
    assertThat(check("aliased-stop-band.toml").claims())
        .extracting(Claim::text)
        .doesNotContain("meets the specification");
  }

  @ParameterizedTest
  @ValueSource(strings = {"form=parallel", "form=direct", "form=cascade", "optimize=false"})
  void aHighPassBlocksAConstantOrSaysThatItDoesNot(String setting) {
    CheckedFilter filter = check("parallel-zeros.toml", "arithmetic." + setting);
    Simulator simulator = filter.quantized().simulator();
    long last =
        LongStream.generate(() -> simulator.step(30000))
            .limit(2000)
            .reduce((earlier, later) -> later)
            .orElseThrow();
    if (setting.equals("form=parallel") || last != 0) {
      assertThat(only(filter.verdict(), FindingCode.ZEROS_MOVED).severity())
          .isEqualTo(Finding.Severity.WARNING);
    } else if (setting.equals("form=cascade")) {
      assertThat(filter.verdict().findings()).noneMatch(f -> f.is(FindingCode.ZEROS_MOVED));
    }
  }

  @Test
  void aSeriesSaysWhatItIsHeldTo() {
    CheckedFilter filter = check("series-deviation.toml");
    assertThat(only(filter.verdict(), FindingCode.REDESIGNED).message())
        .containsPattern("up to 1\\.0[45] dB");
    assertThat(filter.verdict().deviation().orElseThrow().db()).isLessThan(0.1);
  }

  @Test
  void theDeviationIsGivenBesideTheRoundingError() {
    CheckedFilter filter = Examples.check("subwoofer", "arithmetic.cpu=cortex-m0");
    Verdict verdict = filter.verdict();
    double worst = 0;
    double amplitude = 0;
    for (int n = 0; n < 100_000; n++) {
      double ideal = verdict.ideal().response(n * 1e-6).abs();
      double miss = verdict.realized().response(n * 1e-6).abs() - ideal;
      worst = Math.max(worst, Math.abs(20 * Math.log10(1 + miss / Math.max(ideal, 0.1))));
      amplitude = Math.max(amplitude, Math.abs(miss));
    }
    Deviation deviation = verdict.deviation().orElseThrow();
    assertThat(deviation.db()).isCloseTo(worst, withinPercentage(0.1));
    assertThat(deviation.amplitude()).isCloseTo(amplitude, withinPercentage(0.1));
    String words = filter.quantized().describeDeviation().orElseThrow();
    assertThat(words)
        .matches("the magnitude is up to [\\d.]+ dB from the design, [\\d.]+ LSB at full scale");
    assertThat(filter.claims()).extracting(Claim::text).contains(words);
    assertThat(Generator.generate(filter.quantized(), CodeOptions.named("f")))
        .anyMatch(file -> file.text().contains(words));
  }

  @Test
  void aMissQuotesItsWorstPoint() {
    assertThat(only(check("worst-deviation.toml").verdict(), FindingCode.DEVIATION).message())
        .containsPattern(
            "at 68\\.[56]\\d* Hz is -6\\.[12]\\d+ dB where the design has 13\\.6\\d+ dB");
  }

  @Test
  void feedbackOfTheOtherSignIsRecognised() {
    Verdict verdict = check("cmsis-not-negated.h", "sample_rate=48000").verdict();
    assertThat(verdict.findings())
        .filteredOn(f -> f.is(FindingCode.UNSTABLE))
        .isNotEmpty()
        .allMatch(f -> f.hint().contains("negated it is a stable low-pass"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed", "float32", "float64"})
  void anIntegratorIsNamedWhereverRoundingPutsItsPole(String format) {
    Arithmetic.Format numbers = Arithmetic.Format.valueOf(format.toUpperCase(Locale.ROOT));
    Design typeThree = check("type-3.toml").file().design();
    Design typed =
        Design.of(
            1000, Coefficients.ofSections(new double[] {0.01, 0, 0, 1, -1.7077378, 0.7077378}));
    for (Design design : List.of(typeThree, typed)) {
      Verdict verdict =
          Quantizer.quantize(design, Arithmetic.builder().format(numbers).build()).verdict();
      assertThat(only(verdict, FindingCode.UNSTABLE).hint())
          .contains("integrator")
          .doesNotContain("digits", "rounding");
    }
  }

  /** 2 cos(omega) is 1.7077378 at 4182 of 48000 Hz. */
  @Test
  void anOscillatorIsNamed() {
    Verdict verdict =
        quantize(
                Coefficients.ofPolynomials(new double[] {1}, new double[] {1, -1.7077378, 1}),
                Arithmetic.builder())
            .verdict();
    assertThat(only(verdict, FindingCode.UNSTABLE).hint())
        .contains("oscillator at 4182")
        .doesNotContain("digits");
  }

  @Test
  void theSearchIsNeverWorseThanPlainRounding() {
    for (SweepRow row :
        Compiler.sweep(Compiler.read(Examples.file("ecg"), List.of()), step -> {})) {
      assertThat(row.searched().meetsSpec() || !row.plain().meetsSpec()).isTrue();
      assertThat(row.searched().marginDb().orElse(Double.NEGATIVE_INFINITY))
          .as("%d bits", row.coefficientBits())
          .isGreaterThanOrEqualTo(row.plain().marginDb().orElse(Double.NEGATIVE_INFINITY));
    }
  }
}
