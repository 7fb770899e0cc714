package dev.biquadc.compiler.internal.filterfile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class TableKindTest {
  @Test
  void theReferenceNamesEveryKeyAndWord() throws IOException {
    String page =
        Files.readString(Checkout.file("docs/filter-file.md"))
            + Files.readString(Checkout.file("docs/coefficient-files.md"));
    for (TableKind kind : TableKind.values()) {
      for (Key<?> key : kind.keys()) {
        assertThat(page).contains("`" + key.name() + "`");
        key.type().words().forEach(word -> assertThat(page).contains("`" + word + "`"));
      }
    }
  }
}
