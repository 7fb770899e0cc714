package dev.biquadc.cli;

import static dev.biquadc.cli.Invocation.biquadc;
import static dev.biquadc.cli.Invocation.example;
import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunCommandTest {
  @TempDir Path folder;

  private String sox(String arguments) {
    return Tool.require("sox").run(folder, ("-R -D " + arguments).split(" ")).err();
  }

  /** What is left of a file once the clean tones are taken away and the notch has settled. */
  private double residueRms(String file) {
    String stat = sox("-m -v 1 " + file + " -v -1 tones.wav -n trim 2 stat");
    Matcher rms = Pattern.compile("RMS +amplitude: +([\\d.]+)").matcher(stat);
    assertThat(rms.find()).as(stat).isTrue();
    return Double.parseDouble(rms.group(1));
  }

  @Test
  void takesTheMainsHumOutOfAWavFileFromSox() throws IOException {
    sox("-r 48000 -c 2 -n -b 16 tones.wav synth 3 sine 1000 sine 2500 vol 0.3");
    sox("-r 48000 -c 2 -n -b 16 hum.wav synth 3 sine 50 vol 0.4");
    sox("-m -v 1 tones.wav -v 1 hum.wav noisy.wav");
    String notch = "sample_rate = \"48 kHz\"\n[design]\ntype = \"notch\"\nfrequency = 50\nq = 30\n";
    Path filter = Files.writeString(folder.resolve("hum.toml"), notch);

    Invocation run =
        biquadc(
            "run",
            filter,
            "--in",
            folder.resolve("noisy.wav"),
            "--out",
            folder.resolve("clean.wav"));

    assertThat(run.status()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(run.out()).contains("2 channels of 144000 samples, 0 clamped");
    // Down by 50 dB, a figure that counts any harm to the tones as hum.
    assertThat(residueRms("clean.wav")).isLessThan(residueRms("noisy.wav") / 316);
  }

  @Test
  void reportsClampsAndShowsProgressOnlyOnATerminal() throws IOException {
    Path step = Files.writeString(folder.resolve("step.txt"), "32767\n".repeat(50));
    Object[] line = {
      "run", example("imu"), "--in", step, "--out", folder.resolve("y.txt"), "--json"
    };
    Invocation piped = biquadc(line);
    assertThat(piped.json().get("clamped").getAsLong()).isPositive();
    assertThat(piped.err()).contains("clamped at full scale").doesNotContain("%");
    Invocation watched = Invocation.run(true, line);
    assertThat(watched.err()).contains("\rfiltering: 100%");
    assertThat(watched.out()).isEqualTo(piped.out());
  }
}
