package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.core.Knob;
import dev.biquadc.core.Pid;
import dev.biquadc.core.Specification;
import dev.biquadc.core.Tuning;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.datapath.FloatSimulator;
import dev.biquadc.testkit.Board;
import dev.biquadc.testkit.HostedC;
import dev.biquadc.testkit.Tool;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tunable filters in C and Java give the simulator's bits, however the knobs are turned. */
class KnobSoftwareTest {
  private static final Design NOTCH =
      tunable(
          v -> Design.of(8000, Cookbook.notch(v.get(0), 3)),
          Knob.of("centre", 80, 600, 520, Knob.Scale.LINEAR).startingAt(200));

  private static final Design GRID =
      tunable(
          v -> Design.of(8000, Cookbook.lowpass(v.get(1), v.get(0))),
          Knob.of("q", List.of(0.4, 2.0)),
          Knob.of("cutoff", 500, 520, 201, Knob.Scale.LOG));

  @TempDir Path folder;

  private static Design tunable(Function<List<Double>, Design> designer, Knob... knobs) {
    return Design.tunable(new Tuning(List.of(knobs), designer));
  }

  private static Design lowpass(String first, String second, int steps) {
    return tunable(
        v -> Design.of(8000, Cookbook.lowpass(v.get(0), v.get(1))),
        Knob.of(first, 200, 900, steps, Knob.Scale.LOG),
        Knob.of(second, List.of(0.4, 2.0)));
  }

  private static Design equalizer(int bands) {
    return tunable(
        gains ->
            Design.of(
                48000,
                IntStream.range(0, bands)
                    .mapToObj(i -> Cookbook.peak(125 << i, 0.7, gains.get(i)))
                    .toArray(Specification[]::new)),
        IntStream.range(0, bands)
            .mapToObj(
                i ->
                    Knob.of("band" + i, -12, 12, 4, Knob.Scale.LINEAR)
                        .startingAt(0)
                        .moving(List.of(i)))
            .toArray(Knob[]::new));
  }

  private static Arguments on(Design design, Arithmetic.Cpu cpu, Arithmetic.Format format) {
    return Arguments.of(design, Arithmetic.builder().cpu(cpu).format(format).build());
  }

  static Stream<Arguments> filters() {
    Design pid =
        tunable(
            v -> Design.of(1000, Pid.of(v.get(0), v.get(1)).derivative(v.get(2), 200)),
            Knob.of("kp", 0.5, 2, 2, Knob.Scale.LINEAR),
            Knob.of("ki", 0, 100, 3, Knob.Scale.LINEAR),
            Knob.of("kd", List.of(0.0, 1e-3)));
    Design mixed =
        tunable(
            v ->
                Design.of(
                    8000,
                    Cookbook.highpass(100, 0.7),
                    Cookbook.notch(1000, 5),
                    Cookbook.lowShelf(300, 0.7, v.get(0))),
            Knob.of("bass", -9, 9, 3, Knob.Scale.LINEAR).moving(List.of(2)));
    return Stream.of(
        on(NOTCH, Arithmetic.Cpu.CORTEX_M4, Arithmetic.Format.FIXED),
        on(GRID, Arithmetic.Cpu.CORTEX_M0, Arithmetic.Format.FIXED),
        on(lowpass("row", "state", 4), Arithmetic.Cpu.AVR, Arithmetic.Format.FLOAT64),
        on(equalizer(6), Arithmetic.Cpu.CORTEX_M3, Arithmetic.Format.FIXED),
        on(mixed, Arithmetic.Cpu.RV32, Arithmetic.Format.FIXED),
        on(pid, Arithmetic.Cpu.GENERIC, Arithmetic.Format.FIXED),
        on(pid, Arithmetic.Cpu.CORTEX_M4, Arithmetic.Format.FLOAT32));
  }

  /** A warning, undefined behaviour, a wrong sample or a wrong size of the state fails the test. */
  @ParameterizedTest
  @MethodSource("filters")
  void theSelftestsPass(Design design, Arithmetic arithmetic) throws Exception {
    QuantizedFilter filter = Quantizer.quantize(design, arithmetic);
    new Trial(filter, new long[0]).write(folder, CodeOptions.named("f").withSelftest(true));
    Files.writeString(
        folder.resolve("size.c"),
        "#include \"f.h\"\ntypedef char size[sizeof(f_state) == "
            + filter.verdict().cost().stateBytes()
            + " ? 1 : -1];\n");
    List<String> arguments = new ArrayList<>(HostedC.STRICT);
    arguments.addAll(
        List.of(
            "-fsanitize=undefined,address",
            "-fno-sanitize-recover=all",
            "f.c",
            "f_selftest.c",
            "size.c",
            "-o",
            "selftest"));
    Tool.require("gcc").run(folder, arguments);
    assertThat(new Tool(folder.resolve("selftest")).run(folder, List.of()).out()).isEmpty();
    CompiledJava.compile(
        Generator.generate(filter, CompiledJava.options("f").withSelftest(true)), folder, "8");
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      loader.loadClass("filters.FSelfTest").getMethod("check").invoke(null);
    }
  }

  /** As text, each column is more than one string constant holds. */
  @Test
  void javaHoldsALongTableAndClampsAtBothEnds() throws Exception {
    QuantizedFilter filter =
        Quantizer.quantize(
            tunable(
                v -> Design.of(8000, Cookbook.notch(v.get(0), 3)),
                Knob.of("centre", 80, 600, 3600, Knob.Scale.LINEAR)),
            Arithmetic.builder().format(Arithmetic.Format.FLOAT64).build());
    CompiledJava java = CompiledJava.of(filter, folder);
    FloatSimulator simulator = filter.floatSimulator();
    for (int position : new int[] {3599, -1, 1600, Integer.MAX_VALUE, 3200, Integer.MIN_VALUE}) {
      java.call("setCentre", position);
      simulator.turn(0, position);
      assertThat(java.step(1, -1)).containsExactly(simulator.step(1), simulator.step(-1));
    }
  }

  private static String header(Design design) {
    return Generator.generate(
            Quantizer.quantize(design, Arithmetic.defaults()), CodeOptions.named("f"))
        .get(0)
        .text()
        .replaceAll("\\n \\* +", " ");
  }

  @Test
  void theHeaderSaysWhatIsProvedAndHowToFindAPosition() {
    assertThat(header(NOTCH))
        .contains(
            "at every position of the knobs",
            "however the knobs move",
            "the same moving filter",
            "interrupt",
            "round((value - 80) * 520.0 / 520)",
            "F_CENTRE_POSITIONS 521",
            "F_CENTRE_START 120");
    assertThat(header(equalizer(6)))
        .contains("clamped before each moving section", "(value + 12)")
        .doesNotContain("only the output is clamped", "infinite precision");
  }

  @Test
  void namesThatWouldClashAreRefused() {
    assertThatThrownBy(() -> lowpass("q", "Q", 1)).hasMessageContaining("the same name");
    assertThatThrownBy(() -> lowpass("a_b", "aB", 1)).hasMessageContaining("the same name");
  }

  @ParameterizedTest
  @EnumSource(names = {"CORTEX_M4", "AVR"})
  void twoKnobsOnAnInterpolatedTablePassOnTheirOwnCpu(Board board) throws Exception {
    Firmware firmware = new Firmware(folder);
    Arithmetic arithmetic = Arithmetic.builder().cpu(Arithmetic.Cpu.valueOf(board.name())).build();
    assertThat(firmware.add("f", Quantizer.quantize(GRID, arithmetic)))
        .contains("position_q * ", "between");
    assertThat(firmware.run(board, "-O2")).isEqualTo("passed");
  }

  @Test
  void aTemplateWithoutKnobsIsRefused() throws Exception {
    QuantizedFilter filter = Quantizer.quantize(lowpass("cutoff", "q", 1), Arithmetic.defaults());
    for (String template : List.of("filter.h.ftl", "filter.c.ftl", "selftest.c.ftl")) {
      Path mine = Files.createTempDirectory(folder, "mine");
      Files.writeString(mine.resolve(template), "/* <#list banner as line>${line} </#list>*/");
      CodeOptions options = CodeOptions.named("f").withSelftest(true).withTemplateDir(mine);
      assertThatThrownBy(() -> Generator.generate(filter, options))
          .hasMessageContaining(template + " in template_dir leaves out f_set_cutoff");
    }
  }
}
