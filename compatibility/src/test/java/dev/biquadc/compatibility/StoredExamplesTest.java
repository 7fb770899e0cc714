package dev.biquadc.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.Gson;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.FilterFile;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Verdict;
import dev.biquadc.quantize.Width;
import dev.biquadc.testkit.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The release's example files mean what they meant, and keep their verdicts. */
class StoredExamplesTest {
  private static final int SAMPLES = 4000;

  /** What the release's {@code design --json} and {@code check} said of a file. */
  record Example(String file, List<String> settings, boolean ok, double[][] sos) {
    FilterFile read() {
      return Compiler.read(Release.file("examples").resolve(file), settings);
    }

    @Override
    public String toString() {
      return file;
    }
  }

  static List<Example> examples() throws IOException {
    return Files.readAllLines(Release.file("examples.jsonl")).stream()
        .map(line -> new Gson().fromJson(line, Example.class))
        .toList();
  }

  /** Compared by impulse response, so that sections may be ordered and scaled otherwise. */
  @ParameterizedTest
  @MethodSource("examples")
  void isTheSameDesignWithTheSameVerdict(Example example) {
    FilterFile file = example.read();
    double[] released = new Reference(example.sos()).impulse(SAMPLES);
    double[] today = new Reference(file.design().cascade().rows()).impulse(SAMPLES);
    double peak = 0;
    for (int n = 0; n < SAMPLES; n++) {
      // The scale is the peak up to a little ahead, since an unstable filter grows without end.
      peak =
          Arrays.stream(released, n, Math.min(SAMPLES, n + 100))
              .map(Math::abs)
              .reduce(peak, Math::max);
      assertThat(today[n]).as("sample %d", n).isCloseTo(released[n], within(1e-8 * peak));
    }
    Verdict verdict = Compiler.check(file).verdict();
    assertThat(verdict.ok()).as("%s", verdict.findings()).isEqualTo(example.ok());
  }

  @Test
  void everySettingIsReadAsItWas() throws IOException {
    Surface surface = new Surface();
    for (Example example : examples()) {
      FilterFile file = example.read();
      Arithmetic arithmetic = file.arithmetic();
      Stream.of(
              "name " + file.name(),
              "sample_rate " + file.design().sampleRateHz(),
              "format " + arithmetic.format().name(),
              "input_bits " + arithmetic.inputBits(),
              "output_bits " + arithmetic.outputBits(),
              "coefficient_bits " + word(arithmetic.coefficientBits()),
              "state_bits " + word(arithmetic.stateBits()),
              "max_error_lsb " + arithmetic.maxErrorLsb(),
              "max_deviation_db " + arithmetic.maxDeviationDb(),
              "optimize " + arithmetic.optimize(),
              "writes " + Compiler.paths(List.of(file), false))
          .forEach(setting -> surface.offers(example.file(), setting));
    }
    surface.assertKeeps("settings.txt");
  }

  private static String word(Width width) {
    return width.pinned().isPresent()
        ? Integer.toString(width.pinned().getAsInt())
        : width.fewest() ? "min" : "auto";
  }
}
