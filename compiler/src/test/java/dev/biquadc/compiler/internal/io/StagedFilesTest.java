package dev.biquadc.compiler.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.biquadc.compiler.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class StagedFilesTest {
  @TempDir Path folder;

  private static void write(Path file, String text) {
    try (StagedFiles staged = new StagedFiles()) {
      staged.stage(file, text);
      staged.commit();
    }
  }

  @Test
  void aFailedMoveUndoesTheEarlierOnes() throws IOException {
    Path old = Files.writeString(folder.resolve("old"), "before");
    try (StagedFiles staged = new StagedFiles()) {
      staged.stage(old, "after");
      staged.stage(folder.resolve("a/b/new"), "after");
      Files.delete(staged.stage(folder.resolve("last")));
      assertThatThrownBy(staged::commit).isInstanceOf(InputException.class);
    }
    assertThat(old).hasContent("before");
    assertThat(folder.toFile().list()).containsExactly("old");
  }

  @Test
  void anUnchangedFileKeepsItsTime() throws IOException {
    Path file = Files.writeString(folder.resolve("same"), "text");
    Files.setLastModifiedTime(file, FileTime.fromMillis(86_400_000));
    write(file, "text");
    assertThat(Files.getLastModifiedTime(file).toMillis()).isEqualTo(86_400_000);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void linksAndPermissionsSurvive() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "before");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    write(link, "after");
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("after");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");
  }
}
