package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FindingCodesTest {
  private static final Pattern RAISED =
      Pattern.compile("(?:\\berror|warning|note|new Finding|new Miss|miss)\\(\\s*\"([a-z-]+)\"");

  @Test
  void everyCodeHasARowInTheManual() throws IOException {
    Set<String> codes = new TreeSet<>();
    try (Stream<Path> files =
        Stream.concat(
            Files.walk(Checkout.file("quantize/src/main/java")),
            Files.walk(Checkout.file("compiler/src/main/java")))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        RAISED.matcher(Files.readString(file)).results().forEach(m -> codes.add(m.group(1)));
      }
    }
    assertThat(codes).contains("unstable", "mask", "deviation", "clamps-inside");
    assertThat(Checkout.file("docs/guarantees.md"))
        .content()
        .contains(codes.stream().map(code -> "| `" + code + "` |").toList());
  }
}
