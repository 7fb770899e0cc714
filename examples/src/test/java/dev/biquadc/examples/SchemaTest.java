package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tomlj.Toml;

class SchemaTest {
  private static final JsonSchema SCHEMA =
      JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(Compiler.schema());

  private static boolean accepts(String toml) {
    return SCHEMA.validate(Toml.parse(toml).toJson(), InputFormat.JSON).isEmpty();
  }

  @Test
  void theCommittedCopyIsCurrent() {
    assertThat(Checkout.file("biquadc.schema.json"))
        .as("run scripts/regenerate")
        .hasContent(Compiler.schema());
  }

  @Test
  void acceptsEveryExample() throws IOException {
    try (Stream<Path> files = Files.walk(Checkout.file("examples"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".toml")))
          .hasSizeGreaterThan(10)
          .allSatisfy(file -> assertThat(accepts(Files.readString(file))).isTrue());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "cutoff, cutof",
    "butterworth, buttered",
    "order = 2, order = 2.5",
    "sample_rate = 1000, ''"
  })
  void refusesASlip(String right, String wrong) throws IOException {
    assertThat(accepts(Files.readString(Examples.file("imu")).replace(right, wrong))).isFalse();
  }
}
