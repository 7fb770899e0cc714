package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.Width;
import dev.biquadc.testkit.Board;
import dev.biquadc.testkit.HostedC;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Code that is tuned to a core equals the simulator on that core. */
class TunedCTest {
  private static final Design SIXTH =
      Design.of(
          48_000, ByOrder.of(BandType.LOWPASS, Family.CHEBYSHEV1, 6).cutoffHz(5000).rippleDb(0.5));
  private static final Design NARROW =
      Design.of(
          48_000,
          ByOrder.of(BandType.HIGHPASS, Family.BUTTERWORTH, 2).cutoffHz(150),
          Cookbook.notch(1000, 5));

  @TempDir Path folder;

  static Stream<Arguments> cores() {
    return Stream.of(
        Arguments.of(
            Board.CORTEX_M4,
            Arithmetic.Cpu.CORTEX_M4,
            List.of(
                "MUL(y",
                "MAC(y",
                "MLA(y",
                "FMAC(y",
                "LOAD2(x",
                "SAT(result",
                "SAT_SHL(y",
                "_err_z1;",
                "buffer[",
                "pass2(state, out, out +")),
        Arguments.of(
            Board.CORTEX_M3,
            Arithmetic.Cpu.CORTEX_M3,
            List.of("MAC(y", "MLA(y", "STORE2(x", "SAT(result", "SAT_SHL(y")),
        Arguments.of(
            Board.CORTEX_M0,
            Arithmetic.Cpu.CORTEX_M0,
            List.of("_top += ", "_product(y", "K(", "SAT(result", "buffer[")),
        Arguments.of(Board.RV32, Arithmetic.Cpu.RV32, List.of("_top += ", "(int64_t)y1_z1 * K(")),
        Arguments.of(Board.AVR, Arithmetic.Cpu.AVR, List.of("_top += ", "_product(y")));
  }

  private static List<QuantizedFilter> filters(Arithmetic.Cpu cpu) {
    Arithmetic plain = Arithmetic.builder().cpu(cpu).build();
    List<QuantizedFilter> filters = new ArrayList<>();
    for (Design design : List.of(SIXTH, NARROW)) {
      filters.add(Quantizer.quantize(design, plain));
      filters.add(Quantizer.quantize(design, plain.toBuilder().inputBits(32).build()));
    }
    filters.add(
        Quantizer.quantize(
            SIXTH,
            plain.toBuilder().coefficientBits(Width.of(16)).stateBits(Width.of(16)).build()));
    filters.add(
        Quantizer.quantize(SIXTH, plain.toBuilder().format(Arithmetic.Format.FLOAT32).build()));
    for (int seed = 0; seed < Integer.getInteger("tries", 6); seed++) {
      Random random = new Random((seed * 8L + cpu.ordinal()) * 7919);
      filters.add(
          Quantizer.quantize(
              RandomFilters.design(random),
              RandomFilters.arithmetic(random).toBuilder().cpu(cpu).build()));
    }
    return filters;
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cores")
  void equalsTheSimulator(Board board, Arithmetic.Cpu cpu, List<String> tunedPaths)
      throws IOException {
    Firmware firmware = new Firmware(folder);
    StringBuilder sources = new StringBuilder();
    List<QuantizedFilter> filters = filters(cpu);
    for (int i = 0; i < filters.size(); i++) {
      sources.append(firmware.add("f" + i, filters.get(i)));
      Files.writeString(
          folder.resolve("f" + i + ".c"),
          "typedef char stated_size[sizeof(f%d_state) %s %d ? 1 : -1];\n"
              .formatted(
                  i,
                  board == Board.AVR ? "<=" : "==",
                  filters.get(i).verdict().cost().stateBytes()),
          StandardOpenOption.APPEND);
    }
    assertThat(sources).contains(tunedPaths);

    assertThat(firmware.run(board, "-O2", "-fstack-usage", "-DBIQUADC_SELFTEST_BLOCK=301"))
        .isEqualTo("passed");
    for (int i = 0; i < filters.size(); i++) {
      assertStackIsAsStated("f" + i);
    }
    assertThat(firmware.run(board, "-Os", "-DBIQUADC_PORTABLE")).isEqualTo("passed");
    if (board == Board.CORTEX_M4) {
      // Inline assembly must find its registers without the optimizer too, and with Clang.
      assertThat(firmware.run(board, "-O0")).isEqualTo("passed");
      List<String> clang = new ArrayList<>(HostedC.STRICT);
      clang.addAll(
          List.of(
              "--target=thumbv7em-none-eabihf", "-mcpu=cortex-m4", "-ffreestanding", "-O2", "-c"));
      IntStream.range(0, 6).forEach(i -> clang.add("f" + i + ".c"));
      assertThat(Tool.require("clang").run(folder, clang).err()).isEmpty();
    }
  }

  /** No chain of calls is deeper than process and the largest of the others. */
  private void assertStackIsAsStated(String name) throws IOException {
    Matcher stated =
        Pattern.compile("over (\\d+) bytes").matcher(Files.readString(folder.resolve(name + ".h")));
    assertThat(stated.find()).isTrue();
    List<String[]> frames =
        Files.readAllLines(folder.resolve(name + ".su")).stream()
            .map(line -> line.split("\t"))
            .toList();
    assertThat(frames)
        .isNotEmpty()
        .allSatisfy(frame -> assertThat(frame[2]).isIn("static", "dynamic,bounded"));
    int deepest =
        frames.stream()
            .map(frame -> Integer.valueOf(frame[1]))
            .sorted(Comparator.reverseOrder())
            .limit(2)
            .mapToInt(size -> size)
            .sum();
    assertThat(deepest).as(name).isLessThanOrEqualTo(Integer.parseInt(stated.group(1)));
  }
}
