package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.core.Knob;
import dev.biquadc.core.Pid;
import dev.biquadc.core.Specification;
import dev.biquadc.core.SpecificationException;
import dev.biquadc.core.Tuning;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.datapath.Role;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Filters with knobs, as Verilog under a simulator and a linter. */
class KnobVerilogTest {
  private static final QuantizedFilter NOTCH =
      tunable(
          v -> Design.of(8000, Cookbook.notch(v.get(0), 3)),
          Knob.of("centre", 80, 600, 520, Knob.Scale.LINEAR).startingAt(200));

  /** Its knob has the name of the input's register. */
  private static final QuantizedFilter SHELF =
      tunable(
          v ->
              Design.of(
                  8000,
                  Cookbook.highpass(100, 0.7),
                  Cookbook.lowShelf(300, 0.7, v.get(0)),
                  Cookbook.notch(1000, 5)),
          Knob.of("x", -9, 9, 18, Knob.Scale.LINEAR).moving(List.of(1)));

  @TempDir Path folder;

  private static QuantizedFilter tunable(Function<List<Double>, Design> designer, Knob... knobs) {
    return Quantizer.quantize(
        Design.tunable(new Tuning(List.of(knobs), designer)), Arithmetic.defaults());
  }

  private static CodeOptions options(VerilogArchitecture architecture) {
    return CodeOptions.named("f")
        .withTargets(Set.of(Target.VERILOG))
        .withVerilogArchitecture(architecture)
        .withSelftest(true);
  }

  private String write(QuantizedFilter filter, VerilogArchitecture architecture)
      throws IOException {
    new Trial(filter, new long[0]).write(folder, options(architecture));
    return Files.readString(folder.resolve("f.v"));
  }

  private String simulate() {
    Tool.require("iverilog").run(folder, "-g2005", "-o", "bench", "f.v", "f_tb.v");
    return Tool.require("vvp").attempt(folder, List.of("-N", "bench")).out();
  }

  static Stream<Named<QuantizedFilter>> filters() {
    QuantizedFilter equalizer =
        tunable(
            v ->
                Design.of(
                    48000,
                    IntStream.range(0, 4)
                        .mapToObj(i -> Cookbook.peak(125 << i, 0.7, v.get(i)))
                        .toArray(Specification[]::new)),
            IntStream.range(0, 4)
                .mapToObj(
                    i -> Knob.of("band" + i, -12, 12, 4, Knob.Scale.LINEAR).moving(List.of(i)))
                .toArray(Knob[]::new));
    assertThat(equalizer.datapath().nodes())
        .anyMatch(node -> node.role().kind() == Role.Kind.HEADROOM);
    assertThat(NOTCH.datapath().knobs().tables()).allMatch(table -> table.strideShift() > 0);
    return Stream.of(
        Named.of("an interpolated notch", NOTCH),
        Named.of("a moving section between fixed ones", SHELF),
        Named.of("headroom clamps", equalizer),
        Named.of(
            "two knobs on one section",
            tunable(
                v -> Design.of(8000, Cookbook.notch(v.get(1), v.get(0))),
                Knob.of("q", List.of(0.4, 1.0, 3.0)),
                Knob.of("centre", 200, 600, 200, Knob.Scale.LOG))),
        Named.of(
            "one knob on two sections",
            tunable(
                v ->
                    Design.of(
                        8000,
                        ByOrder.of(BandType.HIGHPASS, Family.BUTTERWORTH, 3).cutoffHz(v.get(0))),
                Knob.of("cutoff", 200, 2000, 7, Knob.Scale.LOG))),
        Named.of(
            "a PID",
            tunable(
                v -> Design.of(1000, Pid.of(v.get(0), v.get(1)).derivative(v.get(2), 200)),
                Knob.of("kp", 0.5, 2, 3, Knob.Scale.LINEAR),
                Knob.of("ki", 0, 100, 10, Knob.Scale.LINEAR),
                Knob.of("kd", List.of(0.0, 1e-3)))));
  }

  @ParameterizedTest
  @MethodSource("filters")
  void bothArchitecturesEqualTheSimulator(QuantizedFilter filter) throws IOException {
    for (VerilogArchitecture architecture : VerilogArchitecture.values()) {
      String module = write(filter, architecture);
      assertThat(simulate()).startsWith("f: PASS");
      assertThat(Tool.require("verilator").run(folder, "--lint-only", "-Wall", "f.v").err())
          .isEmpty();
      if (architecture == VerilogArchitecture.SERIAL) {
        assertThat(module.replaceAll("(?s)/\\*.*?\\*/", "")).containsOnlyOnce("*");
      }
    }
  }

  /** A position that skips a stage, and one that is not held to the end. */
  @ParameterizedTest
  @CsvSource({"knob_x_2 <= knob_x_1, knob_x_2 <= x", "x > 5'd18 ? 5'd18 : x, x"})
  void theTestbenchFailsAWrongPosition(String right, String wrong) throws IOException {
    String module = write(SHELF, VerilogArchitecture.PARALLEL);
    assertThat(module).contains(right);
    Files.writeString(folder.resolve("f.v"), module.replace(right, wrong));
    assertThat(simulate()).contains("FAIL");
  }

  @Test
  void theHeaderSaysHowToGetAPosition() throws IOException {
    assertThat(write(NOTCH, VerilogArchitecture.SERIAL))
        .contains("input  wire [9:0] centre,", "position = round((value - 80) * 520.0 / 520)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"time", "clk", "step", "f"})
  void aKnobWhoseNameCannotBeAPortIsRefused(String name) {
    QuantizedFilter filter =
        tunable(
            v -> Design.of(8000, Cookbook.notch(v.get(0), 3)),
            Knob.of(name, List.of(500.0, 600.0)));
    assertThatThrownBy(() -> write(filter, VerilogArchitecture.PARALLEL))
        .isInstanceOf(SpecificationException.class)
        .hasMessageContaining("the knob " + name + " cannot be");
  }

  @ParameterizedTest
  @ValueSource(strings = {"module.v.ftl", "testbench.v.ftl"})
  void aReleasedTemplateThatLeavesOutTheKnobsIsRefused(String template) throws IOException {
    Files.copy(
        Path.of("../compatibility/src/test/resources/0.1.0/templates", template),
        folder.resolve(template));
    assertThatThrownBy(
            () ->
                Generator.generate(
                    NOTCH, options(VerilogArchitecture.PARALLEL).withTemplateDir(folder)))
        .isInstanceOf(SpecificationException.class)
        .hasMessageContaining(template + " in template_dir leaves out the input centre");
  }
}
