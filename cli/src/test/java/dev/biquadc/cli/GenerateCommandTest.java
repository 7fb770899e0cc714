package dev.biquadc.cli;

import static dev.biquadc.cli.Invocation.biquadc;
import static dev.biquadc.cli.Invocation.example;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GenerateCommandTest {
  private static final String TOO_NARROW = "--set=arithmetic.coefficient_bits=4";

  @TempDir Path folder;

  @Test
  void writesOnceAndThenVerifies() throws IOException {
    Path out = folder.resolve("build/filters");
    assertThat(biquadc("generate", example("imu"), "--out", out, "--verify").status()).isEqualTo(1);
    assertThat(folder).isEmptyDirectory();

    assertThat(biquadc("generate", example("imu"), example("dtmf"), "--out", out).status())
        .isZero();
    assertThat(out.toFile().list()).containsExactlyInAnyOrder("imu.c", "imu.h", "dtmf.c", "dtmf.h");
    assertThat(biquadc("generate", example("imu"), "--out", out).out())
        .contains("unchanged")
        .doesNotContain("written");
    assertThat(biquadc("generate", example("imu"), "--out", out, "--verify").status()).isZero();

    Files.writeString(out.resolve("imu.c"), "edited");
    Invocation verify = biquadc("generate", example("imu"), "--out", out, "--verify", "--json");
    assertThat(verify.status()).isEqualTo(1);
    assertThat(verify.json().get("files").toString()).contains("imu.c\",\"status\":\"stale\"");
    assertThat(out.resolve("imu.c")).hasContent("edited");
  }

  @Test
  void aFailedCheckWritesNothingUnlessForced() {
    Invocation refused = biquadc("generate", example("subwoofer"), "--out", folder, TOO_NARROW);
    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.err()).contains("subwoofer.toml:3: error: ", "--force");
    assertThat(folder).isEmptyDirectory();

    assertThat(
            biquadc("generate", example("subwoofer"), "--out", folder, TOO_NARROW, "--force")
                .status())
        .isZero();
    assertThat(folder.resolve("subwoofer.h")).content().contains("--force", "coefficient_bits=4");
  }

  @Test
  void twoFiltersOfOneNameAreAnError() throws IOException {
    Path twin = Files.copy(example("dtmf"), folder.resolve("IMU.toml"));
    Invocation call = biquadc("generate", example("imu"), twin, "--out", folder.resolve("out"));
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains("IMU.toml", "imu.toml", "name = ");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void oneBlockedFileLeavesTheOthersAsTheyWere() throws IOException {
    Files.writeString(folder.resolve("imu.h"), "earlier");
    Files.createDirectory(folder.resolve("imu.c"));
    Invocation call = biquadc("generate", example("imu"), "--out", folder);
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains("imu.c", "folder");
    assertThat(folder.resolve("imu.h")).hasContent("earlier");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void anUnknownTargetIsBadUsage() {
    Invocation call = biquadc("generate", example("imu"), "--out", folder, "--target", "c,cobol");
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains("--target c,cobol", "\"c\"");
  }
}
