package dev.biquadc.cli;

import static dev.biquadc.cli.Invocation.biquadc;
import static dev.biquadc.cli.Invocation.example;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on a loop with a closed form: an integrator and a delay, 0.3 / (z - 1). */
class ControllerCommandsTest {
  private static final double GAIN = 0.3;

  @TempDir Path folder;

  private Path file() throws IOException {
    return Files.writeString(
        folder.resolve("loop.toml"),
        """
    sample_rate = 1000
    [design]
    type = "coefficients"
    sos = [[0.3, 0, 0, 1, -1, 0]]
    [limits]
    min = -0.25
    max = 0.5
    [plant]
    numerator = [1]
    denominator = [1]
    delay = 1
    min_phase_margin_deg = 81.3
    """);
  }

  private static void assertClosedForm(JsonObject loop) {
    double omega = 2 * Math.asin(GAIN / 2);
    assertThat(loop.get("stable").getAsBoolean()).isTrue();
    assertThat(loop.get("gain_margin_db").getAsDouble())
        .isCloseTo(20 * Math.log10(2 / GAIN), within(0.05));
    assertThat(loop.get("phase_margin_deg").getAsDouble())
        .isCloseTo(90 - Math.toDegrees(omega / 2), within(0.1));
    assertThat(loop.get("crossover_hz").getAsDouble())
        .isCloseTo(1000 * omega / (2 * Math.PI), within(0.3));
  }

  @Test
  void checkGivesTheLoopAndAPlot() throws IOException {
    JsonObject json = biquadc("check", file(), "--json").json();
    assertClosedForm(json.getAsJsonObject("loop"));
    assertThat(json.get("deviation_deg").getAsDouble()).isBetween(0.0, 1.0);
    assertThat(biquadc("check", example("imu"), "--json").json().get("loop").isJsonNull()).isTrue();
    // The gain is 33.6 dB at 1 Hz, where the axis begins.
    assertThat(biquadc("check", file()).out()).contains(" 30 dB |*");
  }

  @Test
  void sweepNamesTheWidthAtWhichAMarginGoes() throws IOException {
    JsonArray rows = biquadc("sweep", file(), "--json").json().getAsJsonArray("rows");
    assertClosedForm(
        rows.get(rows.size() - 1)
            .getAsJsonObject()
            .getAsJsonObject("plain")
            .getAsJsonObject("loop"));
    // 81.3 degrees needs a gain below 0.3025. Six bits give 19/64, seven 38/128, eight 77/256, and
    // five 10/32.
    assertThat(biquadc("sweep", file()).out())
        .contains(
            "With plain rounding, the loop keeps its margins down to 6 bits, and misses a margin at 5.");
  }

  @Test
  void runIntegratesAndLeavesALimitAtOnce() throws IOException {
    Path in = Files.writeString(folder.resolve("in.txt"), "10000\n".repeat(50) + "-10000\n");
    Path out = folder.resolve("out.txt");
    assertThat(biquadc("run", file(), "--in", in, "--out", out).status()).isZero();
    List<Double> output = Files.readAllLines(out).stream().map(Double::valueOf).toList();
    assertThat(output.get(1)).isCloseTo(6000, within(70.0));
    assertThat(output.get(49)).isEqualTo(16384);
    assertThat(output.get(50)).isCloseTo(16384 - output.get(0), within(1.0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed", "float32"})
  void reportSimulatesTheClosedLoop(String format) throws IOException {
    Path page = folder.resolve("loop.html");
    assertThat(
            biquadc("report", file(), "--out", page, "--set", "arithmetic.format=" + format)
                .status())
        .isZero();
    String html = Files.readString(page);
    assertThat(html)
        .doesNotContain("NaN", "Infinity", "unstable pole")
        .contains("dB, at 500 Hz", "phase margin is 81.", "down to 6 bits");
    Matcher curve =
        Pattern.compile(
                "(?s)id=\"loopStep\".*?data-name=\"bit-exact\"[^>]*data-values=\"([^\"]*)\"")
            .matcher(html);
    assertThat(curve.find()).isTrue();
    String[] points = curve.group(1).split(" ", -1);
    for (int n = 0; n < points.length; n++) {
      assertThat(Double.parseDouble(points[n].split(",", -1)[1]))
          .isCloseTo(0.4 * (1 - Math.pow(1 - GAIN, n)), within(0.003));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"module.v.ftl", "parallel.v.ftl", "testbench.v.ftl"})
  void aTemplateWithoutPreloadIsRefused(String name) throws IOException {
    Path templates = Files.createDirectory(folder.resolve("templates"));
    Files.copy(
        Checkout.file("compatibility/src/test/resources/0.1.0/templates/" + name),
        templates.resolve(name));
    Invocation run =
        biquadc(
            "generate",
            file(),
            "--target",
            "verilog",
            "--selftest",
            "--out",
            folder.resolve("out"),
            "--set",
            "generate.template_dir=templates");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("is a controller", name);
  }
}
