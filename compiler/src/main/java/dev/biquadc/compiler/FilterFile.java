package dev.biquadc.compiler;

import dev.biquadc.codegen.CodeOptions;
import dev.biquadc.compiler.internal.filterfile.FilterFileReader;
import dev.biquadc.core.Design;
import dev.biquadc.quantize.Arithmetic;
import java.nio.file.Path;
import java.util.function.Supplier;

/** A filter file that has been read without error, with its ideal filter designed. */
public final class FilterFile {
  private final Path path;
  private final FilterFileReader reader;
  private final FilterFileReader.Contents contents;

  FilterFile(Path path, FilterFileReader reader) {
    this.path = path;
    this.reader = reader;
    this.contents = reader.read();
  }

  /** The file as the user named it. */
  public Path path() {
    return path;
  }

  /** The filter's name, from which each target makes its identifiers. */
  public String name() {
    return contents.codeOptions().name();
  }

  /** The ideal filter. */
  public Design design() {
    return contents.design();
  }

  /** How the filter is to be computed. */
  public Arithmetic arithmetic() {
    return contents.arithmetic();
  }

  CodeOptions codeOptions() {
    return contents.codeOptions();
  }

  <T> T locating(Supplier<T> stage) {
    return reader.locating(stage);
  }
}
