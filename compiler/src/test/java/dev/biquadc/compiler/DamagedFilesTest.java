package dev.biquadc.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever a file holds, there is a result or a message that names the file. */
class DamagedFilesTest {
  private static final List<String> NOISE =
      List.of(
          "[",
          "]",
          "{",
          "}",
          "(",
          ")",
          "\"",
          "'",
          "=",
          ".",
          ",",
          ";",
          ":",
          "-",
          "#",
          "%",
          "\\",
          "\n",
          "\t",
          " ",
          "0",
          "9",
          "e",
          "x",
          "*",
          "/*",
          "\0",
          "1e999",
          "1e-320",
          "99999999999999999999",
          "\u00ff",
          "");
  private static final CheckedFilter IMU =
      Compiler.check(Compiler.read(Checkout.file("examples/filters/imu.toml"), List.of()));

  @TempDir Path folder;

  private static byte[] damaged(byte[] original, Random random) {
    StringBuilder text = new StringBuilder(new String(original, StandardCharsets.ISO_8859_1));
    for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
      int at = random.nextInt(text.length());
      int end =
          Math.min(
              text.length(),
              at + (random.nextInt(4) == 0 ? random.nextInt(200) : random.nextInt(3)));
      text.replace(
          at,
          end,
          random.nextInt(8) == 0
              ? text.substring(at, end).repeat(2)
              : NOISE.get(random.nextInt(NOISE.size())));
    }
    return text.toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  private void survives(Path original, Consumer<Path> use) throws IOException {
    byte[] clean = Files.readAllBytes(original);
    Path file = folder.resolve(original.getFileName());
    Random random = new Random(7);
    int tries = Integer.getInteger("tries", 150);
    int refused = 0;
    for (int i = 0; i < tries; i++) {
      Files.write(file, damaged(clean, random));
      try {
        use.accept(file);
      } catch (InputException e) {
        refused++;
        assertThat(e.diagnostics())
            .isNotEmpty()
            .allMatch(
                error ->
                    error.source().startsWith(folder.toString()) && !error.message().isBlank());
      } catch (RuntimeException e) {
        throw new AssertionError(Files.readString(file, StandardCharsets.ISO_8859_1), e);
      }
    }
    assertThat(refused).isBetween(1, tries - 1);
  }

  @ParameterizedTest
  @MethodSource("dev.biquadc.compiler.CoefficientFileTest#samples")
  void coefficients(Path sample) throws IOException {
    survives(sample, file -> CoefficientFileTest.read(file).cautions());
  }

  @ParameterizedTest
  @ValueSource(strings = {"ecg", "voice", "telephone"})
  void filters(String name) throws IOException {
    survives(
        Checkout.file("examples/filters/" + name + ".toml"),
        file -> Compiler.read(file, List.of()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"in.csv", "in.txt", "in.wav"})
  void signals(String name) throws IOException {
    Path clean = Files.createDirectory(folder.resolve("clean"));
    Files.writeString(
        clean.resolve("in.csv"),
        "Capture\nTime (ms),left,\"right\"\n0,100,-200\n1,300,400\n2,-500,600\n3,700,800\n");
    Files.writeString(clean.resolve("in.txt"), "# capture\n100\n-200\n300\n");
    Compiler.run(IMU, clean.resolve("in.csv"), clean.resolve("in.wav"), done -> {});
    survives(
        clean.resolve(name),
        file -> Compiler.run(IMU, file, folder.resolve("out.csv"), done -> {}));
  }

  static Stream<Arguments> excesses() {
    String notch = "[[design]]\ntype = 'notch'\nfrequency = 50\nq = 1\n";
    return Stream.of(
        Arguments.of("f.toml", "a = " + "{b = ".repeat(50_000), "nested more than 32"),
        Arguments.of("f.toml", "# padding\n".repeat(200_000), "longer than"),
        Arguments.of("f.toml", notch.repeat(5000), "5000 designs"),
        Arguments.of(
            "f.toml",
            "[[design]]\ntype = 'lowpass'\nfamily = 'butter'\norder = 40\ncutoff = 9000\n"
                .repeat(7),
            "280 poles"),
        Arguments.of("f.json", "{\"sos\": " + "[".repeat(50_000), "nested more than 32"),
        Arguments.of("f.txt", "1 2 1 1 -0.5 0.25\n".repeat(100_000), "longer than"),
        Arguments.of("f.txt", "1 2 1 1 -0.5 0.25\n".repeat(5000), "the limit is 128"),
        Arguments.of("f.m", "a = 1;\nb = [" + "1 ".repeat(100_000) + "];", "the limit is 128"),
        Arguments.of("f.txt", " ".repeat(200_000) + "x", "no coefficients"),
        Arguments.of("f.txt", "1,".repeat(100_000), "more than one way"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("excesses")
  void anExcessIsRefused(String name, String text, String reason) throws IOException {
    Path file = Files.writeString(folder.resolve(name), text);
    assertThatThrownBy(() -> CoefficientFileTest.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void anOpenQuoteDoesNotSwallowALongSignal() throws IOException {
    Path file =
        Files.writeString(folder.resolve("in.csv"), "1,2\n\"3,4\n" + "5,6\n".repeat(1_000_000));
    assertThatThrownBy(() -> Compiler.run(IMU, file, folder.resolve("out.csv"), done -> {}))
        .hasMessageContaining("in.csv:2: a quoted cell");
  }
}
