package dev.biquadc.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.testkit.Board;
import dev.biquadc.testkit.Checkout;
import dev.biquadc.testkit.HostedC;
import dev.biquadc.testkit.Reference;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A user who copied every template of the release still gets right code from them. */
class StoredTemplatesTest {
  private static final String MARK = "/* from the stored templates */";
  private static final Set<String> MARKED =
      Set.of(
          "filter.h.ftl",
          "filter.c.ftl",
          "cmsis.c.ftl",
          "selftest.c.ftl",
          "parallel.v.ftl",
          "serial.v.ftl",
          "testbench.v.ftl",
          "report.html.ftl");
  private static final List<String> SELFTEST = List.of("f.c", "f_selftest.c");

  @TempDir Path templates;
  @TempDir Path folder;

  /** The mark shows that a file came from these templates, and not from the built-in ones. */
  @BeforeEach
  void copyTemplates() throws IOException {
    for (Path stored : Release.filesIn(Release.file("templates"))) {
      String name = stored.getFileName().toString();
      Files.writeString(
          templates.resolve(name),
          Files.readString(stored) + (MARKED.contains(name) ? MARK + "\n" : ""));
    }
  }

  private CheckedFilter check(String example, String arithmetic, String... more) {
    List<String> settings =
        new ArrayList<>(List.of("name=f", "generate.template_dir=" + templates));
    Arrays.stream(arithmetic.split(" ")).forEach(key -> settings.add("arithmetic." + key));
    settings.addAll(List.of(more));
    return Compiler.check(
        Compiler.read(Release.file("examples/filters/" + example + ".toml"), settings));
  }

  private QuantizedFilter generate(String example, String arithmetic, String... more)
      throws IOException {
    CheckedFilter filter = check(example, arithmetic, more);
    Compiler.generate(List.of(filter), false, true).write(folder);
    assertThat(Release.filesIn(folder))
        .isNotEmpty()
        .allSatisfy(file -> assertThat(file).content().contains(MARK));
    return filter.quantized();
  }

  @ParameterizedTest
  @CsvSource({
    "ecg, format=fixed",
    "imu, input_bits=12 input_unsigned=true output_bits=16 structure=df2",
    "imu, input_bits=24 structure=tdf2",
    "dtmf, form=parallel",
    "dtmf, cpu=cortex-m4",
    "dtmf, format=float32",
    "dtmf, format=float64",
    "imu, format=cmsis-q15",
    "dtmf, format=cmsis-q31",
    "dtmf, format=cmsis-f32"
  })
  void cEqualsTheSimulator(String example, String arithmetic) throws IOException {
    QuantizedFilter filter = generate(example, arithmetic);
    Files.copy(
        Checkout.file("codegen/src/test/resources/dev/biquadc/codegen/arm_math.h"),
        folder.resolve("arm_math.h"));
    HostedC program = HostedC.build(folder, "f");
    if (filter.arithmetic().format().isFloat()) {
      double[] input = new Random(1).doubles(500, -1, 1).map(x -> (float) x).toArray();
      assertThat(program.run(input, 33, false))
          .isEqualTo(Arrays.stream(input).map(filter.floatSimulator()::step).toArray());
    } else {
      int bits = filter.arithmetic().inputBits();
      long offset = filter.arithmetic().inputUnsigned() ? 1L << (bits - 1) : 0;
      long[] input =
          Arrays.stream(new Reference(filter.design().cascade().rows()).ordeal(bits, 200))
              .map(x -> x + offset)
              .toArray();
      assertThat(program.run(input, 33, false))
          .isEqualTo(Arrays.stream(input).map(filter.simulator()::step).toArray());
    }
    Tool.require("gcc").run(folder, "-std=c99", "f.c", "f_selftest.c", "-o", "selftest");
    new Tool(folder.resolve("selftest")).run(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "CORTEX_M0, dtmf, cpu=cortex-m0",
    "CORTEX_M3, dtmf, cpu=cortex-m3",
    "CORTEX_M4, ecg, cpu=cortex-m4",
    "CORTEX_M4, imu, cpu=cortex-m4 input_bits=32",
    "CORTEX_M4, dtmf, cpu=cortex-m4 format=float32",
    "RV32, dtmf, cpu=rv32",
    "AVR, imu, cpu=avr"
  })
  void tunedCPassesItsSelftestOnItsCore(Board board, String example, String arithmetic)
      throws IOException {
    generate(example, arithmetic);
    List<String> options = new ArrayList<>(HostedC.STRICT);
    options.add("-O2");
    assertThat(board.run(folder, options, SELFTEST)).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "parallel, dtmf, format=fixed",
    "serial, dtmf, format=fixed",
    "parallel, imu, input_bits=12 input_unsigned=true",
    "serial, imu, input_bits=12 input_unsigned=true"
  })
  void verilogPassesItsTestbench(String architecture, String example, String arithmetic)
      throws IOException {
    generate(
        example,
        arithmetic,
        "generate.targets=verilog",
        "generate.verilog_architecture=" + architecture);
    Tool.require("iverilog").run(folder, "-g2005", "f.v", "f_tb.v");
    assertThat(Tool.require("vvp").run(folder, "-N", "a.out").out()).contains("f: PASS");
  }

  @Test
  void theReportHasItsVerdictChartsAndTables() {
    Path page = folder.resolve("f.html");
    Compiler.report(check("imu", "format=fixed"), page, step -> {});
    assertThat(page)
        .content()
        .contains(
            MARK,
            ">PASS</span> f</h1>",
            "cannot overflow",
            "<h2>Magnitude",
            "<h2>Headroom",
            "<h2>Coefficients")
        .containsPattern(" points=\"[^\"]{200}")
        .doesNotContainPattern(" points=\"[^\"]*(NaN|Infinity)");
  }
}
