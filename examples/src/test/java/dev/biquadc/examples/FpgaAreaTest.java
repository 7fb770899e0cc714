package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.FilterFile;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fewest bits pay in logic. */
class FpgaAreaTest {
  @TempDir Path folder;

  private int luts(String name, String... settings) throws IOException {
    List<String> overrides =
        Arrays.stream(settings).map(setting -> "arithmetic." + setting).toList();
    FilterFile file =
        Compiler.readAll(List.of(Examples.file(name)), overrides, List.of("verilog")).get(0);
    CheckedFilter filter = Compiler.check(file);
    // Plainly rounded coefficients miss a mask that the design only touches.
    Compiler.generate(List.of(filter), !file.arithmetic().optimize()).write(folder);
    Tool.require("yosys")
        .run(folder, "-q", "-p", "read_verilog " + name + ".v; synth_ice40; tee -o stat stat");
    Matcher count =
        Pattern.compile("SB_LUT4 +(\\d+)|(\\d+) +SB_LUT4")
            .matcher(Files.readString(folder.resolve("stat")));
    assertThat(count.find()).isTrue();
    return Integer.parseInt(count.group().replaceAll("SB_LUT4| ", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"imu", "voice"})
  void minWidthsTakeAtMostHalfTheLuts(String name) throws IOException {
    assertThat(2 * luts(name, "coefficient_bits=min", "state_bits=min"))
        .isLessThanOrEqualTo(luts(name, "coefficient_bits=18", "state_bits=32", "optimize=false"));
  }
}
