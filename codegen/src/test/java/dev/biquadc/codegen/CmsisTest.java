package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Simulator;
import dev.biquadc.testkit.Board;
import dev.biquadc.testkit.HostedC;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The CMSIS-DSP formats, against that library's recorded outputs and a stand-in for it. */
class CmsisTest extends TargetProperties {

  /** A run of the library's portable kernel, at commit ec1bb752, with overflow in it. */
  record Recording(
      String kernel, int post_shift, long[] coefficients, long[] input, long[] output) {
    QuantizedFilter audit() {
      int gap = kernel.endsWith("q15") ? 1 : 0;
      double one = Math.scalb(1.0, (gap == 1 ? 15 : 31) - post_shift);
      double[][] rows = new double[coefficients.length / (5 + gap)][];
      for (int k = 0; k < rows.length; k++) {
        long[] c = Arrays.copyOfRange(coefficients, k * (5 + gap), (k + 1) * (5 + gap));
        rows[k] =
            new double[] {
              c[0] / one,
              c[1 + gap] / one,
              c[2 + gap] / one,
              1,
              -c[3 + gap] / one,
              -c[4 + gap] / one
            };
      }
      return Quantizer.quantize(
          Design.of(48_000, Coefficients.ofSections(rows)),
          Arithmetic.builder()
              .format(gap == 1 ? Arithmetic.Format.CMSIS_Q15 : Arithmetic.Format.CMSIS_Q31)
              .optimize(false)
              .build());
    }
  }

  static Stream<Recording> recordings() throws IOException {
    return resource("cmsis-dsp-vectors.jsonl")
        .lines()
        .map(line -> new Gson().fromJson(line, Recording.class));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = CmsisTest.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  static void writeStandIn(Path folder) throws IOException {
    Files.writeString(folder.resolve("arm_math.h"), resource("arm_math.h"));
  }

  private HostedC build(QuantizedFilter filter) throws IOException {
    writeStandIn(folder);
    new Trial(filter, new long[0]).write(folder, CodeOptions.named("f"));
    return HostedC.build(folder, "f");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("recordings")
  void theModelAndTheTableGiveTheLibrarysBits(Recording recording) throws IOException {
    QuantizedFilter filter = recording.audit();
    assertThat(new Trial(filter, recording.input()).simulated(false)).isEqualTo(recording.output());
    assertThat(build(filter).run(recording.input(), 50, false)).isEqualTo(recording.output());

    Path source = folder.resolve("f.c");
    Files.writeString(source, "#define ARM_MATH_HELIUM\n" + Files.readString(source));
    assertThat(HostedC.build(folder, "f").run(recording.input(), 3, false))
        .isEqualTo(recording.output());
  }

  @Test
  void noVectorKernelIsCalled() throws IOException {
    writeStandIn(folder);
    Firmware firmware = new Firmware(folder);
    Design design = Design.of(48_000, Cookbook.notch(3000, 2), Cookbook.notch(9000, 1));
    for (Arithmetic.Format format : Arithmetic.Format.values()) {
      if (format.isCmsis()) {
        firmware.add(
            format.name(), Quantizer.quantize(design, Arithmetic.builder().format(format).build()));
      }
    }
    assertThat(firmware.run(Board.CORTEX_M55, "-O2", "-ffp-contract=fast")).isEqualTo("passed");
    assertThat(firmware.run(Board.CORTEX_M4, "-O2", "-DARM_MATH_NEON")).isEqualTo("passed");
  }

  @Property(tries = 12, seed = "4")
  void anyTableEqualsTheSimulatorAndIsSafeAtItsLevel(@ForAll Design design, @ForAll boolean wide)
      throws IOException {
    Arithmetic.Format format = wide ? Arithmetic.Format.CMSIS_Q31 : Arithmetic.Format.CMSIS_Q15;
    QuantizedFilter filter =
        Quantizer.quantize(design, Arithmetic.builder().format(format).build());
    Trial trial = Trial.of(filter, 400);
    HostedC program = build(filter);
    assertThat(program.run(trial.input(), 0, false)).isEqualTo(trial.simulated(false));
    assertThat(program.run(trial.input(), 33, true)).isEqualTo(trial.simulated(true));

    Matcher stated =
        Pattern.compile("F_SAFE_INPUT (\\d+)").matcher(Files.readString(folder.resolve("f.h")));
    assertThat(stated.find()).isTrue();
    long safe = Long.parseLong(stated.group(1));
    if (safe > 0) {
      assertThat(overflows(filter, safe)).isFalse();
    }
  }

  @Test
  void aSaturatedOutputCountsAsClamped() {
    Design twice = Design.of(1000, Coefficients.ofSections(new double[] {2, 0, 0, 1, 0, 0}));
    Simulator simulator =
        Quantizer.quantize(twice, Arithmetic.builder().format(Arithmetic.Format.CMSIS_Q15).build())
            .simulator();
    assertThat(LongStream.of(100, 20_000, -20_000).map(simulator::step))
        .containsExactly(200L, 32767L, -32768L);
    assertThat(simulator.clampedCount()).isEqualTo(2);
  }

  @Test
  void theSafeLevelIsTight() {
    Design design = Design.of(48_000, Cookbook.notch(3000, 2));
    QuantizedFilter filter =
        Quantizer.quantize(
            design, Arithmetic.builder().format(Arithmetic.Format.CMSIS_Q31).build());
    double safe = filter.verdict().levels().safe() * 0x1p31;
    assertThat(overflows(filter, (long) safe)).isFalse();
    assertThat(overflows(filter, (long) (safe * 1.001))).isTrue();
  }

  /** Whether the worst input of this height, for any state, makes that state saturate or wrap. */
  private static boolean overflows(QuantizedFilter filter, long height) {
    Datapath datapath = filter.datapath();
    for (int node = 0; node < datapath.nodes().size(); node++) {
      Op op = datapath.node(node).op();
      if (op instanceof Op.Clamp || op instanceof Op.Wrap) {
        int source = op.operands().get(0);
        for (int sign : List.of(1, -1)) {
          Simulator simulator = filter.simulator();
          for (long direction : worstSigns(filter, datapath.node(source).section())) {
            simulator.step(sign * direction * height);
            if (simulator.value(node) != simulator.value(source)) {
              return true;
            }
          }
        }
      }
    }
    return false;
  }

  private static long[] worstSigns(QuantizedFilter filter, int sections) {
    double[] response =
        new Cascade(filter.verdict().realized().sections().subList(0, sections))
            .impulseResponse(4000);
    return IntStream.range(0, response.length)
        .mapToLong(n -> response[response.length - 1 - n] < 0 ? -1 : 1)
        .toArray();
  }

  @Property(tries = 4, seed = "6")
  void theFloatTableEqualsTheSimulator(@ForAll Design design) throws IOException {
    QuantizedFilter filter =
        Quantizer.quantize(
            design, Arithmetic.builder().format(Arithmetic.Format.CMSIS_F32).build());
    FloatCTest.assertEqualsSimulator(filter, build(filter));
  }
}
