package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.InputException;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.LimitCycles;
import dev.biquadc.quantize.SectionReport;
import dev.biquadc.quantize.datapath.Simulator;
import dev.biquadc.testkit.HostedC;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Quantizations that have hurt users of other tools. The values are SciPy's and an integer model's.
 */
class FieldCasesTest {
  private static final String HIGH_PASS =
      "type = 'highpass'\nfamily = 'butterworth'\norder = 2\ncutoff = 25";
  private static final String AS_GIVEN = "optimize = false";

  @TempDir Path folder;

  private CheckedFilter check(int rateHz, String design, String... arithmetic) throws IOException {
    Path file = folder.resolve("f.toml");
    Files.writeString(
        file,
        "sample_rate = %d\n[design]\n%s\n[arithmetic]\n%s\n"
            .formatted(rateHz, design, String.join("\n", arithmetic)));
    return Compiler.check(Compiler.read(file, List.of()));
  }

  private static String sos(String rows) {
    return "type = 'coefficients'\nsos = [" + rows + "]";
  }

  private static Finding only(CheckedFilter filter, String code) {
    List<Finding> found =
        filter.verdict().findings().stream().filter(f -> f.code().equals(code)).toList();
    assertThat(found).as("%s", filter.verdict().findings()).hasSize(1);
    return found.get(0);
  }

  @Test
  void fourteenFractionBitsPutAPoleOnTheCircle() throws IOException {
    CheckedFilter filter = check(48000, HIGH_PASS, AS_GIVEN, "coefficient_bits = 16");
    assertThat(filter.verdict().ok()).isFalse();
    assertThat(only(filter, "unstable").message()).contains("on the unit circle");
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 12, 16, 19, 22, 27, 32})
  void zerosStayAtOneAtAnyWidth(int bits) throws IOException {
    List<Long> b =
        check(48000, HIGH_PASS, "coefficient_bits = " + bits)
            .verdict()
            .sections()
            .get(0)
            .b()
            .integers();
    assertThat(b.get(0)).isPositive();
    assertThat(b).containsExactly(b.get(0), -2 * b.get(0), b.get(0));
  }

  @Test
  void fiveDigitsAreTooFew() throws IOException {
    CheckedFilter filter = check(48000, sos("[0.99769, -1.9954, 0.99769, 1, -1.9954, 0.99538]"));
    assertThat(filter.verdict().sections().get(0).poleRadius()).isCloseTo(1.0027, within(5e-5));
    assertThat(only(filter, "unstable").hint()).contains("too few digits");
  }

  @ParameterizedTest
  @CsvSource({"lowpass, 50", "highpass, 30"})
  void aResponseThatLooksNearlyRightCanBeSilentOrLoud(String type, int hz) throws IOException {
    String design = "type = '" + type + "'\nq = 0.7071\nfrequency = " + hz;
    CheckedFilter narrow =
        check(
            48000,
            design,
            AS_GIVEN,
            "coefficient_bits = 17",
            "state_bits = 16",
            "max_deviation_db = 20");
    assertThat(narrow.verdict().meetsSpec()).isTrue();
    assertThat(narrow.verdict().ok()).isFalse();
    only(narrow, "swamped");

    CheckedFilter ours = check(48000, design);
    assertThat(ours.verdict().ok()).isTrue();
    Simulator simulator = ours.quantized().simulator();
    long peak = 0;
    for (int n = 0; n < 48000; n++) {
      long y = simulator.step(Math.round(10000 * Math.sin(2 * Math.PI * hz * n / 48000)));
      peak = n < 24000 ? 0 : Math.max(peak, y);
    }
    assertThat(peak).isCloseTo(7071, within(3L));
  }

  @Test
  void aPoleOnTheCircleFailsThoughAZeroCancelsIt() throws IOException {
    CheckedFilter filter = check(1000, sos("[1, -1, 0, 1, -1, 0]"));
    assertThat(filter.verdict().ok()).isFalse();
    assertThat(only(filter, "unstable").hint()).doesNotContain("digits");
  }

  @Test
  void aSectionIsReportedBeforeItsGain() throws IOException {
    CheckedFilter filter =
        check(
            1000,
            sos("[1, -1.26299, 0.38907, 1, -1.50766, 0.56309], [0.43957, 0, 0, 1, 0, 0]"),
            AS_GIVEN);
    List<SectionReport> sections = filter.verdict().sections();
    assertThat(sections.get(0).peakGain()).isCloseTo(2.275, within(1e-3));
    assertThat(sections.get(1).peakGain()).isCloseTo(1, within(1e-3));
    // Its impulse response is never negative, so the worst case is the gain at DC.
    assertThat(sections.get(0).range()).isCloseTo(2.275, within(1e-3));
  }

  @Test
  void aNumeratorLostInPrintingIsRefused() {
    assertThatThrownBy(
            () -> check(1000, sos("[0, 0, 0, 1, -1.8876, 0.8913], [1, 2, 1, 1, -1.9, 0.95]")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("lost in printing");
  }

  @ParameterizedTest
  @ValueSource(ints = {-32768, -12345, 1, 20000})
  void aPrimedLowPassGivesItsInputAtOnce(int level) throws IOException {
    CheckedFilter filter =
        check(1000, "type = 'lowpass'\nfamily = 'butterworth'\norder = 5\ncutoff = 100");
    Simulator simulator = filter.quantized().simulator();
    simulator.prime(level);
    for (int n = 0; n < 200; n++) {
      assertThat((double) simulator.step(level))
          .isCloseTo(level, within(filter.verdict().errorBoundLsb().orElseThrow()));
    }
  }

  @Test
  void aFilterThatTakesTooLongToSettleIsRefused() throws IOException {
    assertThat(check(1000, sos("[1e-7, 0, 0, 1, -0.5, 0.9999999]")).verdict().ok()).isTrue();
    only(check(1000, sos("[1e-11, 0, 0, 1, -0.5, 0.99999999999]")), "no-proof");
  }

  @Test
  void absurdCoefficientsAreAnInputError() {
    assertThatThrownBy(
            () -> check(1000, sos("[0.25, 0.5, 1e300, 1, -0.5, 0.25], [1e30, 2, 1, 1, 1, 0.6]")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("1e100");
  }

  @Test
  void aFilterThatNoInputMovesFails() throws IOException {
    only(check(1000, sos("[1e-6, 0, 0, 1, -0.5, 0]")), "silent");
  }

  @Test
  void anAuditKeepsTheSectionsAsTheyAre() throws IOException {
    double[][] rows = {{4, 8, 4, 1, -1.5, 0.875}, {0.015625, 0.03125, 0.015625, 1, -0.5, 0.25}};
    String given = Arrays.stream(rows).map(Arrays::toString).collect(Collectors.joining(", "));
    assertThat(check(1000, sos(given), AS_GIVEN).verdict().realized().rows()).isDeepEqualTo(rows);
  }

  @Test
  void aForcedIntegratorClampsAndPromisesNothing() throws IOException {
    CheckedFilter filter = check(1000, sos("[0.25, 0, 0, 1, -1, 0]"));
    assertThat(filter.verdict().ok()).isFalse();
    Compiler.generate(List.of(filter), true).write(folder);
    assertThat(folder.resolve("f.h"))
        .content()
        .contains("nothing is promised")
        .doesNotContain("Proved");
    long[] input = {30000, 30000, 30000, 30000, 30000, 30000, 30000, -8000};
    assertThat(HostedC.build(folder, "f").run(input, 0, false))
        .containsExactly(7500, 15000, 22500, 30000, 32767, 32767, 32767, 30768);
  }

  @Test
  void aDeadBandComesWithAWitnessThatRunReplays() throws IOException {
    String row =
        DoubleStream.of(16, 31, 16, 16384, -31708, 15387)
            .mapToObj(Double::toString)
            .collect(Collectors.joining(", "));
    CheckedFilter filter =
        check(
            48000,
            sos("[" + row + "]"),
            AS_GIVEN,
            "coefficient_bits = 16",
            "state_bits = 16",
            "scaling = 'none'",
            "rounding = 'floor'");
    assertThat(filter.verdict().stable()).isTrue();
    only(filter, "dead-band");
    assertThat(lastOutput(filter, List.of(new LimitCycles.Run(10000, 500)), 2000)).isEqualTo(-245);
    LimitCycles.Witness witness = filter.verdict().limitCycles().witness().orElseThrow();
    assertThat(lastOutput(filter, witness.input(), witness.silence() + 100))
        .isEqualTo(witness.min())
        .isLessThanOrEqualTo(-245);
  }

  @Test
  void aQ15TableSticksInItsDeadBand() throws IOException {
    CheckedFilter filter =
        check(48000, sos("[16, 31, 16, 16384, -31708, 15387]"), AS_GIVEN, "format = 'cmsis-q15'");
    assertThat(filter.verdict().stable()).isTrue();
    only(filter, "dead-band");
    assertThat(lastOutput(filter, List.of(new LimitCycles.Run(10000, 500)), 2000)).isEqualTo(-245);
  }

  @Test
  void aSaturatedQ15CoefficientIsUnstable() throws IOException {
    CheckedFilter filter =
        check(48000, sos("[16, 32, 16, 16384, -32767, 15900]"), AS_GIVEN, "format = 'cmsis-q15'");
    only(filter, "unstable");
    assertThat(filter.verdict().sections().get(0).poleRadius()).isCloseTo(1.172, within(1e-3));
  }

  @Test
  void aFloatCanPutAPoleOnTheCircleToo() throws IOException {
    String design = "type = 'highpass'\nq = 0.25\nfrequency = 0.1";
    assertThat(
            only(check(192000, design, "format = 'float32'", "structure = 'tdf2'"), "unstable")
                .message())
        .contains("on the unit circle");
    assertThat(check(192000, design, "format = 'float32'").verdict().sections().get(0).structure())
        .isEqualTo(Arithmetic.Structure.SVF);
    assertThat(check(192000, design, "format = 'float64'").verdict().ok()).isTrue();
  }

  @Test
  void aKeyThatTheFormatCannotHonourIsRefused() {
    assertThatThrownBy(() -> check(48000, HIGH_PASS, "format = 'cmsis-q15'", "structure = 'df2'"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("always df1");
    assertThatThrownBy(() -> check(48000, HIGH_PASS, "format = 'float32'", "state_bits = 16"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no effect");
  }

  @Test
  void aFloatFilterRunsOnRealNumbers() throws IOException {
    Path signal = Files.writeString(folder.resolve("signal.txt"), "3.0\n0\n-2.5e-1\n");
    Compiler.run(
        check(1000, sos("[1, 0, 0, 1, -0.5, 0]"), "format = 'float32'"),
        signal,
        signal,
        done -> {});
    assertThat(Files.readAllLines(signal)).containsExactly("3.0", "1.5", "0.5");
  }

  private long lastOutput(CheckedFilter filter, List<LimitCycles.Run> runs, int silence)
      throws IOException {
    Path signal = folder.resolve("signal.txt");
    Files.writeString(
        signal,
        runs.stream()
                .map(run -> (run.code() + "\n").repeat(run.count()))
                .collect(Collectors.joining())
            + "0\n".repeat(silence));
    Compiler.run(filter, signal, signal, done -> {});
    List<String> lines = Files.readAllLines(signal);
    return Long.parseLong(lines.get(lines.size() - 1));
  }
}
