package dev.biquadc.compiler.internal.filterfile;

import dev.biquadc.codegen.CodeOptions;
import dev.biquadc.codegen.Target;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Reads [generate], and the name that generated code takes. */
final class GenerateTable {
  static final Key<List<Target>> TARGETS =
      new Key<>("targets", ValueType.constants(Target.values()).list(), "the languages to write");
  static final List<Key<?>> KEYS = List.of(TARGETS);

  private GenerateTable() {}

  static CodeOptions read(Table top, Table table, Path file, List<String> overrides) {
    String fileName = String.valueOf(file.getFileName());
    Optional<String> name = top.get(FilterFileReader.NAME);
    if (name.filter(String::isBlank).isPresent()) {
      top.refuse(FilterFileReader.NAME, "is empty", "give a name, or remove the key");
    }
    CodeOptions options =
        CodeOptions.named(name.orElse(fileName.replaceFirst("(?<=.)\\.[^.]*$", "")))
            .withSource(fileName)
            .withOverrides(overrides);
    options = table.get(TARGETS).map(options::withTargets).orElse(options);
    table.finish(Optional.empty());
    return options;
  }
}
