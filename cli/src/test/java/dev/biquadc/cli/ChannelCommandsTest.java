package dev.biquadc.cli;

import static dev.biquadc.cli.Invocation.biquadc;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChannelCommandsTest {
  @TempDir Path folder;

  /** Half of the last sample, so that the answers are known. */
  private Path filter(String top) throws IOException {
    return Files.writeString(
        folder.resolve("f.toml"),
        top
            + "\nsample_rate = 1000\n[design]\ntype = \"coefficients\"\nsos = [[0, 0.5, 0, 1, 0, 0]]\n");
  }

  private Invocation run(String top, String... options) throws IOException {
    Path in = Files.writeString(folder.resolve("in.csv"), "a,b,c\n20,40,60\n0,0,0\n");
    return biquadc(
        Stream.concat(
                Stream.of(
                    "run",
                    filter(top).toString(),
                    "--in",
                    in.toString(),
                    "--out",
                    folder.resolve("out.csv").toString()),
                Stream.of(options))
            .toArray());
  }

  @Test
  void runTakesAsManyChannelsAsTheFileSaysAndAnyNumberForOne() throws IOException {
    for (String top : List.of("channels = 3", "channels = 1", "")) {
      assertThat(run(top).out()).contains("3 channels of 2 samples");
      assertThat(Files.readAllLines(folder.resolve("out.csv"))).endsWith("0,0,0", "10,20,30");
    }
    assertThat(run("channels = 2", "--column", "a", "--column", "c").status()).isZero();
    assertThat(Files.readAllLines(folder.resolve("out.csv"))).endsWith("10,30");
  }

  @Test
  void runRefusesAnotherNumberAndWritesNothing() throws IOException {
    Invocation more = run("channels = 2");
    assertThat(more.status()).isEqualTo(2);
    assertThat(more.err())
        .contains("in.csv", "has 3 channels", "channels = 2", "choose 2 with --column");
    assertThat(run("channels = 4").err())
        .contains("has 3 channels", "channels = 4")
        .doesNotContain("--column");
    assertThat(run("channels = 3", "--column", "b").err())
        .contains("--column chooses 1 channel,", "channels = 3");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("f.toml", "in.csv");
  }

  @Test
  void theVerdictAndTheReportGiveTheCostForEachChannel() throws IOException {
    assertThat(biquadc("check", filter("")).out()).contains("of state").doesNotContain("channel");
    JsonObject one = biquadc("check", filter(""), "--json").json();
    Path file = filter("channels = 3");
    JsonObject three = biquadc("check", file, "--json").json();
    assertThat(one.remove("channels").getAsInt()).isEqualTo(1);
    assertThat(three.remove("channels").getAsInt()).isEqualTo(3);
    assertThat(three).isEqualTo(one);
    assertThat(biquadc("check", file).out())
        .contains("\n  3 channels; for each, 0 multiplies a sample");
    Path page = folder.resolve("f.html");
    assertThat(biquadc("report", file, "--out", page).status()).isZero();
    assertThat(page).content().contains("3 channels; for each, multiplies a sample: 0");
  }
}
