package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.testkit.Checkout;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the launchers say when they cannot start. */
class LauncherTest {
  @TempDir Path folder;

  private Tool.Result launch(String launcher, String variable) throws IOException {
    Files.copy(Checkout.file(launcher), folder.resolve("launcher"));
    return Tool.require("env").attempt(folder, List.of(variable, "sh", "./launcher", "--version"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"biquadc", "dist/bin/biquadc"})
  void aWrongJavaHomeIsNamed(String launcher) throws IOException {
    Path home = folder.resolve("no jdk");
    Tool.Result result = launch(launcher, "JAVA_HOME=" + home);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).startsWith("biquadc: JAVA_HOME is \"" + home + "\"").hasLineCount(1);
  }

  @Test
  void aFailedBuildIsShownWithoutColourCodes() throws IOException {
    Path maven = folder.resolve("mvn");
    Files.writeString(maven, "#!/bin/sh\nprintf '\\033[1;31mERROR\\033[0m why\\033[0m'\nexit 1\n");
    assertThat(maven.toFile().setExecutable(true)).isTrue();
    Tool.Result result = launch("biquadc", "PATH=" + folder + ":" + System.getenv("PATH"));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).endsWith("\nERROR why\nbiquadc: the build failed\n");
  }
}
