package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.quantize.FindingCode;
import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FindingCodesTest {
  @Test
  void theManualHasARowForEachCodeAndNoOther() throws IOException {
    String manual = Files.readString(Checkout.file("docs/guarantees.md"));
    assertThat(
            Pattern.compile("(?m)^\\| `([a-z-]+)` \\|")
                .matcher(manual.substring(manual.indexOf("## Findings")))
                .results()
                .map(row -> row.group(1)))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(FindingCode.values()).map(FindingCode::word).toList());
  }

  @Test
  void noFindingIsMadeFromABareString() throws IOException {
    Pattern bare = Pattern.compile("new Finding\\((?!\\s*\\w*\\.?(code|word)\\(\\))");
    List<Path> offenders = new ArrayList<>();
    for (String module : List.of("quantize", "codegen", "compiler", "cli")) {
      try (Stream<Path> files = Files.walk(Checkout.file(module + "/src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          if (bare.matcher(Files.readString(file)).find()) {
            offenders.add(file);
          }
        }
      }
    }
    assertThat(offenders).as("files that make a finding without a FindingCode").isEmpty();
  }
}
