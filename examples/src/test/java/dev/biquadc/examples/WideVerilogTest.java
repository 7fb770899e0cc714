package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.codegen.CodeOptions;
import dev.biquadc.codegen.GeneratedFile;
import dev.biquadc.codegen.Generator;
import dev.biquadc.codegen.Target;
import dev.biquadc.codegen.VerilogArchitecture;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples with slow poles and wide words, as Verilog under a simulator and a linter. */
class WideVerilogTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"eeg", "thermocouple", "10-hz-at-125-mhz", "parallel-sum", "wide-state"})
  void bothArchitecturesEqualTheSimulator(String name) throws IOException {
    QuantizedFilter filter = Examples.check(name).quantized();
    assertThat(filter.verdict().ok()).isTrue();
    for (VerilogArchitecture architecture : VerilogArchitecture.values()) {
      CodeOptions options =
          CodeOptions.named("f")
              .withTargets(Set.of(Target.VERILOG))
              .withVerilogArchitecture(architecture)
              .withSelftest(true);
      for (GeneratedFile file : Generator.generate(filter, options)) {
        Files.writeString(folder.resolve(file.path()), file.text());
      }
      Tool.require("iverilog").run(folder, "-g2005", "-o", "bench", "f.v", "f_tb.v");
      assertThat(Tool.require("vvp").run(folder, "-N", "bench").out()).startsWith("f: PASS");
      assertThat(Tool.require("verilator").run(folder, "--lint-only", "-Wall", "f.v").err())
          .isEmpty();
    }
  }
}
