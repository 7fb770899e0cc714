package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.testkit.Board;
import dev.biquadc.testkit.HostedC;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The self-tests of several filters in one program. */
final class Firmware {
  private final Path folder;
  private final List<String> sources = new ArrayList<>(List.of("all.c"));
  private final List<String> names = new ArrayList<>();

  Firmware(Path folder) {
    this.folder = folder;
  }

  /** Adds a filter, and gives its source. */
  String add(String name, QuantizedFilter filter) throws IOException {
    new Trial(filter, new long[0]).write(folder, CodeOptions.named(name).withSelftest(true));
    // The outcome has to fit an exit status.
    assertThat(names).hasSizeLessThan(41);
    names.add(name);
    sources.addAll(List.of(name + ".c", name + "_selftest.c"));
    return Files.readString(folder.resolve(name + ".c"));
  }

  /** "passed", or the first filter that did not with what its self-test returned. */
  String run(Board board, String... options) throws IOException {
    StringBuilder main = new StringBuilder("int main(void) {\n  int status;\n");
    for (int i = 0; i < names.size(); i++) {
      main.insert(0, "int " + names.get(i) + "_selftest(void);\n");
      main.append(
          "  if ((status = "
              + names.get(i)
              + "_selftest()) != 0) return "
              + 6 * i
              + " + status;\n");
    }
    Files.writeString(folder.resolve("all.c"), main + "  return 0;\n}\n");
    List<String> all = new ArrayList<>(HostedC.STRICT);
    all.add("-DBIQUADC_NO_MAIN");
    all.addAll(List.of(options));
    int status = board.run(folder, all, sources);
    return status == 0
        ? "passed"
        : status == Board.FAULT
            ? "fault"
            : names.get((status - 1) / 6) + " returned " + ((status - 1) % 6 + 1);
  }
}
