package dev.biquadc.cli;

import static dev.biquadc.cli.Invocation.biquadc;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManyErrorsTest {
  @TempDir Path folder;

  private Path file(String name, String line, int count) throws IOException {
    String notch = "sample_rate = 1000\n[design]\ntype = \"notch\"\nfrequency = 50\nq = 3\n";
    return Files.writeString(
        folder.resolve(name),
        IntStream.range(0, count)
            .mapToObj(line::formatted)
            .collect(Collectors.joining("", notch, "")));
  }

  @Test
  void theFirstFewAreShownAndTheRestCounted() throws IOException {
    Invocation check = biquadc("check", file("keys.toml", "k%d=1\n", 100_000), "--json");
    assertThat(check.status()).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(check.err())
        .contains("keys.toml:6:", "keys.toml:25:", "99980 more errors are not shown, of 100000")
        .hasLineCount(2 * 21);
  }

  @Test
  void oneFileDoesNotHideTheErrorsOfAnother() throws IOException {
    Invocation generate =
        biquadc(
            "generate",
            file("syntax.toml", "k%d = = 1\n", 30),
            file("other.toml", "k%d = 1\n", 1),
            "--out",
            folder);
    assertThat(generate.err()).contains("10 more errors", "other.toml:6:");
  }
}
