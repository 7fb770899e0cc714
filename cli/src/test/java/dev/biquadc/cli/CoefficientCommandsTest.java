package dev.biquadc.cli;

import static dev.biquadc.cli.Invocation.biquadc;
import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Coefficient files in and out. */
class CoefficientCommandsTest {
  private static final Path THEIRS =
      Checkout.file("compiler/src/test/resources/layouts/matlab.fcf");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"csv", "json", "python", "matlab", "miniDSP"})
  void whatIsWrittenReadsBackExactly(String format) throws IOException {
    for (String name : List.of("imu", "voice", "subwoofer", "ecg")) {
      Invocation design = biquadc("design", Invocation.example(name), "--json");
      Path file =
          Files.writeString(
              folder.resolve("out"),
              biquadc("design", Invocation.example(name), "--format", format).out());
      Invocation back =
          biquadc("design", file, "--json", "--sample-rate", design.json().get("sample_rate"));
      assertThat(back.json().get("sos")).isEqualTo(design.json().get("sos"));
      assertThat(back.err()).doesNotContain("warning");
    }
  }

  @Test
  void everyCommandSaysHowItReadTheFile() throws IOException {
    Path signal = Files.writeString(folder.resolve("x.txt"), "100\n");
    for (List<Object> command :
        List.<List<Object>>of(
            List.of("design"),
            List.of("check"),
            List.of("sweep"),
            List.of("generate", "--out", folder),
            List.of("run", "--in", signal, "--out", signal))) {
      Invocation run =
          biquadc(
              Stream.concat(command.stream(), Stream.of(THEIRS, "--sample-rate", "48 kHz"))
                  .toArray());
      assertThat(run.status()).as(run.err()).isZero();
      assertThat(run.out() + run.err())
          .containsOnlyOnce("read as fcf")
          .contains("DC gain 1 (0 dB), peak gain 1 (0 dB)", "-3 dB at 4225.4 Hz");
    }
    assertThat(folder.resolve("matlab.h")).exists();
  }

  @Test
  void theOptionTablePicksArraysByName() {
    Path file = Checkout.file("compiler/src/test/resources/field-cases/array-a-section.h");
    Invocation run =
        biquadc(
            "design",
            file,
            "--json",
            "--sample-rate",
            "48k",
            "--layout",
            "sos5",
            "--table",
            "stage1,stage0");
    assertThat(run.json().getAsJsonArray("sos").get(0).getAsJsonArray().get(1).getAsDouble())
        .isEqualTo(2);
    assertThat(run.err()).contains("from stage1, then stage0");
  }

  @Test
  void aBareFileNeedsASampleRateUnlessItStatesOne() throws IOException {
    assertThat(biquadc("check", THEIRS))
        .satisfies(run -> assertThat(run.status()).isEqualTo(2))
        .extracting(Invocation::err)
        .asString()
        .contains("--sample-rate 48000");
    Path file =
        Files.writeString(
            folder.resolve("imu.py"),
            biquadc("design", Invocation.example("imu"), "--format", "python").out());
    assertThat(biquadc("design", file, "--json").json().get("sample_rate").getAsInt())
        .isEqualTo(1000);
  }
}
