package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.FilterFile;
import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The code in examples/generated is what biquadc writes today. */
class CommittedCodeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"imu, parallel", "ecg, serial"})
  void hasNotDrifted(String name, String architecture) throws IOException {
    String setting = "generate.verilog_architecture=" + architecture;
    FilterFile file =
        Compiler.readAll(
                List.of(Examples.file(name)), List.of(setting), List.of("c", "java", "verilog"))
            .get(0);
    Compiler.generate(List.of(Compiler.check(file)), false).write(folder);
    try (Stream<Path> files = Files.walk(folder)) {
      assertThat(files.filter(Files::isRegularFile))
          .hasSize(4)
          .allSatisfy(
              fresh ->
                  assertThat(Checkout.file("examples/generated").resolve(folder.relativize(fresh)))
                      .as("run scripts/regenerate")
                      .hasSameTextualContentAs(fresh));
    }
  }
}
