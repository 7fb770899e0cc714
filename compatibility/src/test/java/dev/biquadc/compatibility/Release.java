package dev.biquadc.compatibility;

import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What is stored of the release. */
final class Release {
  private Release() {}

  static Path file(String name) {
    return Checkout.file("compatibility/src/test/resources/0.1.0").resolve(name);
  }

  /** Every file in a folder or below it, in order. */
  static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  /** The path of a file within a folder, with the same separator on every system. */
  static String nameIn(Path folder, Path file) {
    return folder.relativize(file).toString().replace('\\', '/');
  }
}
