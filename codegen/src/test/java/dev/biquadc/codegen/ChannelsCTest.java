package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.core.Knob;
import dev.biquadc.core.OutputLimits;
import dev.biquadc.core.Pid;
import dev.biquadc.core.SpecificationException;
import dev.biquadc.core.Tuning;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Arithmetic.Cpu;
import dev.biquadc.quantize.Arithmetic.Format;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.Width;
import dev.biquadc.quantize.datapath.FloatSimulator;
import dev.biquadc.quantize.datapath.Simulator;
import dev.biquadc.testkit.Checkout;
import dev.biquadc.testkit.HostedC;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In C, each of several interleaved channels gives the bits of the simulator run alone. */
class ChannelsCTest {
  private static final Design LOWPASS =
      Design.of(8000, ByOrder.of(BandType.LOWPASS, Family.BUTTERWORTH, 6).cutoffHz(500));
  private static final Design PID =
      Design.of(1000, Pid.of(0.5, 50)).withLimits(new OutputLimits(0.1, 0.9));
  private static final Design TUNED_PID =
      Design.tunable(
          new Tuning(
              List.of(Knob.of("kp", List.of(0.5, 2.0)), Knob.of("ki", List.of(10.0, 100.0))),
              v -> Design.of(1000, Pid.of(v.get(0), v.get(1)))));

  private static final int FRAMES = 75;

  /** Primes with the first frame, steps through it, and filters the rest in place. */
  private static final String DRIVER =
      """
      #include <stdio.h>
      #include "f.h"
      int f_selftest(void);
      typedef char size[sizeof(f_state) == BYTES ? 1 : -1];
      static SAMPLE samples[FRAMES * F_CHANNELS];
      int main(void) {
        f_state state;
        double value;
        FILE *file = fopen("input.txt", "r");
        for (int i = 0; fscanf(file, "%lf", &value) == 1; i++) samples[i] = (SAMPLE)value;
        fclose(file);
        f_prime(&state, samples);
        f_step(&state, samples, samples);
        f_process(&state, samples + F_CHANNELS, samples + F_CHANNELS, FRAMES - 1);
        for (int i = 0; i < FRAMES * F_CHANNELS; i++) printf("%.17g\\n", (double)samples[i]);
        return f_selftest();
      }
      """;

  @TempDir Path folder;

  private static Arguments on(int channels, Design design, Cpu cpu, Format format, String option) {
    return Arguments.of(
        channels,
        Quantizer.quantize(design, Arithmetic.builder().cpu(cpu).format(format).build()),
        option);
  }

  static Stream<Arguments> filters() {
    return Stream.of(
        on(2, LOWPASS, Cpu.CORTEX_M4, Format.FIXED, "-O0"),
        on(3, LOWPASS, Cpu.CORTEX_M0, Format.FIXED, "-O0"),
        on(5, LOWPASS, Cpu.GENERIC, Format.FIXED, "-DBIQUADC_VECTORS=0"),
        on(16, LOWPASS, Cpu.GENERIC, Format.FLOAT32, "-O0"),
        on(256, PID, Cpu.RV32, Format.FIXED, "-O1"),
        on(3, TUNED_PID, Cpu.CORTEX_M3, Format.FIXED, "-O0"),
        on(5, TUNED_PID, Cpu.AVR, Format.FLOAT64, "-O0"),
        on(2, LOWPASS, Cpu.GENERIC, Format.CMSIS_Q15, "-O0"),
        on(3, LOWPASS, Cpu.GENERIC, Format.CMSIS_Q15, "-DARM_MATH_DSP"),
        on(3, LOWPASS, Cpu.GENERIC, Format.CMSIS_Q31, "-O0"),
        on(5, LOWPASS, Cpu.GENERIC, Format.CMSIS_F32, "-O0"),
        on(
            3,
            Design.of(8000, Coefficients.ofSections(new double[] {0.5, 0, 0, 1, 0, 0})),
            Cpu.GENERIC,
            Format.FIXED,
            "-O0"),
        Arguments.of(2, wide(), "-O0"));
  }

  private static QuantizedFilter wide() {
    QuantizedFilter filter =
        Quantizer.quantize(
            LOWPASS,
            Arithmetic.builder().coefficientBits(Width.of(48)).stateBits(Width.of(48)).build());
    assertThat(filter.datapath().isWide()).isTrue();
    return filter;
  }

  /** A warning, undefined behaviour, a failed self-test or a wrong size in the header fails too. */
  @ParameterizedTest(name = "{index}: {0} channels")
  @MethodSource("filters")
  void eachChannelEqualsTheSimulator(int channels, QuantizedFilter filter, String option)
      throws IOException {
    new Trial(filter, new long[0])
        .write(folder, CodeOptions.named("f").withChannels(channels).withSelftest(true));
    CmsisTest.writeStandIn(folder);
    Files.writeString(folder.resolve("driver.c"), DRIVER);
    double[] input = noise(filter, FRAMES * channels);
    Files.write(
        folder.resolve("input.txt"), Arrays.stream(input).mapToObj(Double::toString).toList());
    Matcher header =
        Pattern.compile("(?s)in at most (\\d+) bytes.*f_step\\(f_state \\*state, const (\\w+)")
            .matcher(Files.readString(folder.resolve("f.h")));
    assertThat(header.find()).isTrue();
    List<String> arguments = new ArrayList<>(HostedC.STRICT);
    arguments.addAll(List.of(option, "-fsanitize=undefined,address", "-fno-sanitize-recover=all"));
    arguments.addAll(
        List.of(
            "-DBIQUADC_NO_MAIN",
            "-DFRAMES=" + FRAMES,
            "-DBYTES=" + header.group(1),
            "-DSAMPLE=" + header.group(2)));
    arguments.addAll(List.of("f.c", "f_selftest.c", "driver.c", "-o", "driver"));
    Tool.require("gcc").run(folder, arguments);

    String printed = new Tool(folder.resolve("driver")).run(folder, List.of()).out();

    double[] expected = new double[input.length];
    for (int channel = 0; channel < channels; channel++) {
      DoubleUnaryOperator alone = primed(filter, input[channel]);
      for (int i = channel; i < input.length; i += channels) {
        expected[i] = alone.applyAsDouble(input[i]);
      }
    }
    assertThat(printed.lines().mapToDouble(Double::parseDouble).toArray()).isEqualTo(expected);
  }

  private static double[] noise(QuantizedFilter filter, int count) {
    return new Random(16)
        .ints(count, -32768, 32768)
        .mapToDouble(code -> filter.datapath().isFloat() ? code / 32768.0 : code)
        .toArray();
  }

  private static DoubleUnaryOperator primed(QuantizedFilter filter, double level) {
    if (filter.datapath().isFloat()) {
      FloatSimulator simulator = filter.floatSimulator();
      simulator.prime(level);
      return simulator::step;
    }
    Simulator simulator = filter.simulator();
    simulator.prime((long) level);
    return code -> (double) simulator.step((long) code);
  }

  @Test
  void theSelftestSeesAChannelReadInPlaceOfAnother() throws IOException {
    new Trial(Quantizer.quantize(PID, Arithmetic.defaults()), new long[0])
        .write(folder, CodeOptions.named("f").withChannels(5).withSelftest(true));
    Path source = folder.resolve("f.c");
    Files.writeString(source, Files.readString(source).replace("in[channel]", "in[channel % 4]"));
    Files.writeString(
        folder.resolve("main.c"),
        "int f_selftest(void);\nint main(void) { return f_selftest() != 1; }\n");
    Tool.require("gcc")
        .run(folder, List.of("-DBIQUADC_NO_MAIN", "f.c", "f_selftest.c", "main.c", "-o", "main"));
    assertThat(new Tool(folder.resolve("main")).run(folder, List.of()).out()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"filter.h.ftl", "filter.c.ftl", "process.c.ftl", "cmsis.c.ftl", "selftest.c.ftl"})
  void aTemplateForOneChannelIsRefused(String template) throws IOException {
    Path released = Checkout.file("compatibility/src/test/resources/0.1.0/templates");
    Files.copy(released.resolve(template), folder.resolve(template));
    QuantizedFilter filter =
        Quantizer.quantize(
            LOWPASS,
            Arithmetic.builder()
                .format(template.startsWith("cmsis") ? Format.CMSIS_F32 : Format.FLOAT32)
                .build());
    CodeOptions options =
        CodeOptions.named("f").withChannels(2).withSelftest(true).withTemplateDir(folder);
    assertThatThrownBy(() -> Generator.generate(filter, options))
        .isInstanceOf(SpecificationException.class)
        .hasMessageContaining(
            "2 channels, and " + template + " in template_dir prints the code of one");
  }
}
