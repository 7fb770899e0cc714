package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.quantize.FindingCode;
import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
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
}
