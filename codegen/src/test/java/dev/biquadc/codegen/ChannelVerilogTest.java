package dev.biquadc.codegen;

import static dev.biquadc.codegen.VerilogArchitecture.PARALLEL;
import static dev.biquadc.codegen.VerilogArchitecture.SERIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.core.Knob;
import dev.biquadc.core.Pid;
import dev.biquadc.core.SpecificationException;
import dev.biquadc.core.Tuning;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shared hardware. The testbench's answers come from a simulator for each channel. */
class ChannelVerilogTest {
  private static final Map<String, QuantizedFilter> FILTERS =
      Map.of(
          "fixed", quantize(Design.of(8000, Cookbook.highpass(300, 0.7), Cookbook.notch(1000, 5))),
          "knob",
              quantize(
                  Design.tunable(
                      new Tuning(
                          List.of(
                              Knob.of("channel", -9, 9, 4, Knob.Scale.LINEAR).moving(List.of(1))),
                          v ->
                              Design.of(
                                  8000,
                                  Cookbook.highpass(300, 0.7),
                                  Cookbook.lowShelf(600, 0.7, v.get(0)))))),
          "controller", quantize(Design.of(1000, Pid.of(0.5, 40))));

  @TempDir Path folder;

  private static QuantizedFilter quantize(Design design) {
    return Quantizer.quantize(design, Arithmetic.defaults());
  }

  private static CodeOptions options(int channels, VerilogArchitecture architecture) {
    return CodeOptions.named("f")
        .withTargets(Set.of(Target.VERILOG))
        .withChannels(channels)
        .withVerilogArchitecture(architecture)
        .withSelftest(true);
  }

  private String write(String filter, CodeOptions options) throws IOException {
    new Trial(Objects.requireNonNull(FILTERS.get(filter)), new long[0]).write(folder, options);
    return Files.readString(folder.resolve("f.v"));
  }

  private String simulate() {
    Tool.require("iverilog").run(folder, "-g2005", "-o", "bench", "f.v", "f_tb.v");
    return Tool.require("vvp").attempt(folder, List.of("-N", "bench")).out();
  }

  private String passing(String filter, CodeOptions options) throws IOException {
    String module = write(filter, options);
    assertThat(simulate()).startsWith("f: PASS");
    assertThat(Tool.require("verilator").run(folder, "--lint-only", "-Wall", "f.v").err())
        .isEmpty();
    return module;
  }

  @ParameterizedTest
  @CsvSource({"2, fixed", "3, controller", "5, knob", "16, controller", "256, fixed"})
  void eachChannelEqualsTheSimulatorRunAlone(int channels, String filter) throws IOException {
    passing(filter, options(channels, PARALLEL));
    passing(filter, options(channels, SERIAL));
  }

  /** A reset that keeps the stored state, one that keeps the turn, and a frame with no end. */
  @ParameterizedTest
  @CsvSource({
    "first_frame <= 1'd1;, if (first_frame !== 1'd0) first_frame <= 1'd1;",
    "channel <= 2'd0;, if (^channel === 1'bx) channel <= 2'd0;",
    "out_last <= , out_last <= 1'd0 & "
  })
  void theTestbenchFailsAFaultyModule(String right, String wrong) throws IOException {
    String module = write("fixed", options(3, PARALLEL));
    assertThat(module).contains(right);
    Files.writeString(folder.resolve("f.v"), module.replace(right, wrong));
    assertThat(simulate()).contains("FAIL");
  }

  @ParameterizedTest
  @CsvSource({"1, fixed", "3, controller"})
  void aSkidBufferRegistersReady(int channels, String filter) throws IOException {
    assertThat(passing(filter, options(channels, PARALLEL).withVerilogRegisterReady(true)))
        .contains(
            "reg skid_valid", "wire advance = !skid_valid;", "assign in_ready = advance && !rst");
  }

  @ParameterizedTest
  @CsvSource({"1, fixed", "5, knob"})
  void multipliersReplaceAdderTrees(int channels, String filter) throws IOException {
    assertThat(passing(filter, options(channels, PARALLEL).withVerilogDsp(true)))
        .containsPattern("\\* \\$signed\\(-?\\d+'d");
  }

  @ParameterizedTest
  @CsvSource({
    "module.v.ftl, PARALLEL, 2, the output out_last",
    "parallel.v.ftl, PARALLEL, 2, the output out_last",
    "serial.v.ftl, SERIAL, 2, the output out_last",
    "testbench.v.ftl, SERIAL, 2, the output out_last",
    "parallel.v.ftl, PARALLEL, 1, the skid buffer"
  })
  void aReleasedTemplateIsRefused(
      String template, VerilogArchitecture architecture, int channels, String part)
      throws IOException {
    Files.copy(
        Path.of("../compatibility/src/test/resources/0.1.0/templates", template),
        folder.resolve(template));
    assertThatThrownBy(
            () ->
                write(
                    "fixed",
                    options(channels, architecture)
                        .withVerilogRegisterReady(true)
                        .withTemplateDir(folder)))
        .isInstanceOf(SpecificationException.class)
        .hasMessageContaining(template + " in template_dir leaves out " + part);
  }

  @Test
  void theModuleCannotHaveTheNameOfThePort() {
    CodeOptions options =
        CodeOptions.named("out_last").withTargets(Set.of(Target.VERILOG)).withChannels(2);
    assertThatThrownBy(() -> write("fixed", options))
        .isInstanceOf(SpecificationException.class)
        .hasMessageContaining("has a port out_last");
  }
}
