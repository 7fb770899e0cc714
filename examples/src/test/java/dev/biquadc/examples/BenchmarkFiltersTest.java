package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.quantize.Verdict;
import dev.biquadc.testkit.HostedC;
import dev.biquadc.testkit.Reference;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The example filters, from the file to compiled C. */
class BenchmarkFiltersTest {
  @TempDir Path folder;

  private Verdict generate(String name) {
    CheckedFilter filter = Examples.check(name);
    Compiler.generate(List.of(filter), false).write(folder);
    return filter.verdict();
  }

  @ParameterizedTest
  @MethodSource("dev.biquadc.examples.Examples#timed")
  void compiledCodeEqualsTheSimulatorAndKeepsItsBound(String name) throws IOException {
    CheckedFilter filter = Examples.check(name);
    Compiler.generate(List.of(filter), false).write(folder);
    double bound = filter.verdict().errorBoundLsb().orElseThrow();
    assertThat(bound).isLessThanOrEqualTo(1);

    Reference reference = new Reference(filter.verdict().realized().rows());
    long[] input = reference.ordeal(16, 8000);
    long[] output = HostedC.build(folder, name).run(input, 0, false);
    assertThat(output)
        .isEqualTo(Arrays.stream(input).map(filter.quantized().simulator()::step).toArray());
    assertThat(reference.largestError(input, 16, output, 16)).isBetween(0.4, bound);
  }

  @ParameterizedTest
  @MethodSource("dev.biquadc.examples.Examples#timed")
  void everyCompilerIsSilent(String name) {
    assertThat(generate(name).ok()).isTrue();
    for (String compiler : List.of("gcc", "clang", "arm-none-eabi-gcc")) {
      List<String> arguments = new ArrayList<>(HostedC.STRICT);
      arguments.addAll(List.of("-O2", "-c", name + ".c"));
      assertThat(Tool.require(compiler).run(folder, arguments).err()).isEmpty();
    }
    Tool.Result cpp =
        Tool.require("g++").run(folder, "-Wall", "-Wextra", "-x", "c++", "-c", name + ".c");
    assertThat(cpp.err()).isEmpty();
  }
}
