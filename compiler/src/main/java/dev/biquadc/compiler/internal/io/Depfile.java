package dev.biquadc.compiler.internal.io;

import dev.biquadc.compiler.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** A dependency file in the syntax that Make, Ninja and CMake read. */
public final class Depfile {
  private Depfile() {}

  /** Each input also gets an empty rule, so that removing one does not stop the build. */
  public static String text(Path target, List<Path> inputs) {
    List<String> names = inputs.stream().map(Depfile::escaped).distinct().toList();
    return escaped(target)
        + ": "
        + String.join(" ", names)
        + "\n"
        + names.stream().map(name -> "\n" + name + ":\n").collect(Collectors.joining());
  }

  private static String escaped(Path path) {
    String name = path.toString().replace(path.getFileSystem().getSeparator(), "/");
    if (name.matches("(?s).*[\\p{Cntrl};=].*")) {
      throw new InputException(
          path,
          "cannot be named in a dependency file",
          "take the semicolon, equals sign or control character out of its path");
    }
    return name.replaceAll("[ #]|(?<!^[A-Za-z]):", "\\\\$0").replace("$", "$$");
  }
}
