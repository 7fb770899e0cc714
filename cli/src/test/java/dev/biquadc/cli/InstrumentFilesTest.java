package dev.biquadc.cli;

import static dev.biquadc.cli.Invocation.biquadc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Constant voltages as instruments save them, through a low-pass that settles at its input. */
class InstrumentFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          scope-numbered.csv | --full-scale 5 --column 2   | x-axis,2   | 200 | -2.0 | it means column 3
          scope-numbered.csv | --full-scale 5              | x-axis,1,2 | 200 | -2.0 | ''
          scope-units.csv    | --full-scale 5 --column CH1 | X,CH1      | 60  | 1.5  | ''
          scope-units.csv    | --full-scale 5              | X,CH1      | 60  | 1.5  | ''
          volts.csv          | --full-scale 1              | volts      | 60  | 0.25 | ''
          """)
  void endsAtTheVoltage(
      String name, String options, String names, int samples, double volts, String warning)
      throws IOException {
    Path signals = Checkout.file("cli/src/test/resources/signals");
    Path out = folder.resolve("out.csv");
    Stream<Object> line =
        Stream.of("run", signals.resolve("lp.toml"), "--in", signals.resolve(name), "--out", out);
    Invocation run = biquadc(Stream.concat(line, Stream.of(options.split(" "))).toArray());

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err()).contains(warning).hasLineCount(warning.isEmpty() ? 0 : 2);
    List<String> rows = Files.readAllLines(out);
    assertThat(rows).startsWith(names).hasSize(1 + samples);
    assertThat(Double.parseDouble(rows.get(samples).replaceFirst(".*,", "")))
        .isCloseTo(volts, within(1e-3));
  }
}
