package dev.biquadc.cli;

import static dev.biquadc.cli.Invocation.biquadc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KnobCommandsTest {
  private static final Path NOTCH = Invocation.example("gyro-notch");

  /** Positions 40 Hz apart, which are quick to check. */
  private static final String COARSE = "--set=knob.steps=13";

  @TempDir Path folder = Path.of("");

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Invocation run(Path in, Path out, String knob) {
    return biquadc("run", NOTCH, COARSE, "--in", in, "--out", out, "--knob", knob);
  }

  /** A notch's zeros are at the angle whose cosine is -b1 / (2 b0). */
  private static double notchHz(JsonObject json, String field) {
    JsonArray row = json.getAsJsonArray(field).get(0).getAsJsonArray();
    return Math.acos(-row.get(1).getAsDouble() / (2 * row.get(0).getAsDouble()))
        * 8000
        / (2 * Math.PI);
  }

  @Test
  void checkAndDesignShowTheNearestPosition() {
    JsonObject json = biquadc("check", NOTCH, COARSE, "--json", "--knob", "centre=0.41k").json();
    assertThat(notchHz(json, "ideal_sos")).isCloseTo(400, within(1e-6));
    assertThat(notchHz(json, "sos")).isCloseTo(400, within(0.1));
    JsonObject knob = json.getAsJsonArray("knobs").get(0).getAsJsonObject();
    assertThat(knob.get("name").getAsString()).isEqualTo("centre");
    assertThat(knob.get("position").getAsInt()).isEqualTo(8);
    assertThat(knob.getAsJsonArray("values").get(13).getAsDouble()).isEqualTo(600);
    assertThat(notchHz(biquadc("design", NOTCH, "--json", "--knob", "centre=1e300").json(), "sos"))
        .isCloseTo(600, within(1e-6));
    assertThat(biquadc("check", NOTCH, COARSE).out())
        .contains("knob centre: 80 to 600 in 14 positions, at 200;");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "center=1|the knobs are centre",
        "centre|is not NAME=VALUE",
        "centre=high|is not a number"
      })
  void aBadArgumentIsRefused(String argument, String message) {
    Invocation check = biquadc("check", NOTCH, "--knob", argument);
    assertThat(check.status()).isEqualTo(2);
    assertThat(check.err()).contains(message);
  }

  @Test
  void runTurnsTheKnobBeforeEachSampleOfEveryChannel() throws IOException {
    QuantizedFilter filter =
        Compiler.check(Compiler.read(NOTCH, List.of("knob.steps=13"))).quantized();
    Simulator left = filter.simulator();
    Simulator right = filter.simulator();
    Simulator held = filter.simulator();
    held.turn(0, 13);
    Random random = new Random(1);
    StringBuilder signal = new StringBuilder("a,b\n");
    StringBuilder values = new StringBuilder("centre\n# from the motors\n");
    List<String> moving = new ArrayList<>(List.of("a,b"));
    List<String> resting = new ArrayList<>(List.of("a"));
    int position = 0;
    // More than one block of the stream.
    for (int i = 0; i < 33_000; i++) {
      position = random.nextInt(3) == 0 ? random.nextInt(14) : position;
      int sample = random.nextInt(8000) - 4000;
      signal.append(sample + "," + -sample + "\n");
      values.append(80 + 40 * position + random.nextInt(39) - 19).append('\n');
      left.turn(0, position);
      right.turn(0, position);
      moving.add(left.step(sample) + "," + right.step(-sample));
      resting.add("" + held.step(sample));
    }
    Path in = write("in.csv", signal.toString());
    Path out = folder.resolve("out.csv");
    assertThat(run(in, out, "centre=" + write("hz.txt", values.toString())).err())
        .doesNotContain("hz.txt");
    assertThat(Files.readAllLines(out)).isEqualTo(moving);
    run(in, out, "centre=590");
    assertThat(
            Files.readAllLines(out).stream()
                .map(row -> row.substring(0, row.indexOf(',')))
                .toList())
        .isEqualTo(resting);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "100;200|hz.txt:2|ends after 2 values",
        "100;nan;100|hz.txt:2|nan is not a value",
        "0,100;1,100;2,100|hz.txt:1|is not a value"
      })
  void aBadFileOfValuesLosesNothing(String values, String place, String message)
      throws IOException {
    Path signal = write("signal.txt", "5\n6\n7\n");
    Invocation run = run(signal, signal, "centre=" + write("hz.txt", values.replace(';', '\n')));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(place, message);
    assertThat(signal).hasContent("5\n6\n7\n");
  }

  @Test
  void theReportDrawsTheFamilyAndSweepWorks() throws IOException {
    Path page = folder.resolve("notch.html");
    assertThat(biquadc("report", NOTCH, COARSE, "--out", page).status()).isZero();
    assertThat(Files.readString(page))
        .contains(
            "id=\"knob-centre\"", "data-name=\"80\"", "data-name=\"600\"", "sweep is left out")
        .doesNotContain("id=\"sweep\"");
    JsonArray rows =
        biquadc("sweep", NOTCH, "--set=knob.steps=1", "--json").json().getAsJsonArray("rows");
    assertThat(
            rows.get(30)
                .getAsJsonObject()
                .getAsJsonObject("search")
                .get("meets_spec")
                .getAsBoolean())
        .isTrue();
  }
}
