package dev.biquadc.examples;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.testkit.Checkout;
import java.nio.file.Path;
import java.util.List;

/** The filter files in examples/filters. */
final class Examples {
  private Examples() {}

  /** Those whose cost is measured. */
  static List<String> timed() {
    return List.of("imu", "antialias", "voice", "dtmf", "ecg", "subwoofer");
  }

  static Path file(String name) {
    return Checkout.file("examples/filters/" + name + ".toml");
  }

  static CheckedFilter check(String name, String... overrides) {
    return Compiler.check(Compiler.read(file(name), List.of(overrides)));
  }
}
