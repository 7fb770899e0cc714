package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.biquadc.compiler.Compiler;
import dev.biquadc.testkit.Tool;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A WAV file from sox, through the ECG filter, and back into sox. */
class MainsHumTest {
  @TempDir Path folder;

  @Test
  void theHumGoesAndTheSignalStays() {
    Tool sox = Tool.require("sox");
    sox.run(folder, "-D -r 500 -c 2 -n -b 16 in.wav synth 20 sine 50 sine 10 vol 0.5".split(" "));
    Compiler.run(
        Examples.check("ecg"), folder.resolve("in.wav"), folder.resolve("out.wav"), done -> {});

    double sine = 0.5 / Math.sqrt(2);
    assertThat(rms(sox, "in.wav", 1)).isCloseTo(sine, withinPercentage(1));
    assertThat(rms(sox, "out.wav", 1)).isLessThan(sine / 1000);
    assertThat(rms(sox, "out.wav", 2)).isCloseTo(sine, withinPercentage(1));
  }

  private double rms(Tool sox, String file, int channel) {
    String report = sox.run(folder, file, "-n", "remix", "" + channel, "trim", "10", "stat").err();
    Matcher rms = Pattern.compile("RMS +amplitude: +(\\S+)").matcher(report);
    assertThat(rms.find()).as(report).isTrue();
    return Double.parseDouble(rms.group(1));
  }
}
