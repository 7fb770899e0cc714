package dev.biquadc.compiler;

import dev.biquadc.codegen.CodeOptions;
import dev.biquadc.compiler.internal.coefficients.Survey;
import dev.biquadc.compiler.internal.filterfile.FilterFileReader;
import dev.biquadc.core.Design;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.Quantizer;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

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

  /** How each coefficient file behind it was read. Show these: a wrong guess is then plain. */
  public List<Reading> readings() {
    return contents.surveys().stream().map(Survey::reading).toList();
  }

  /** What looks wrong with the coefficients as they were given. The verdict has these too. */
  public List<Finding> cautions() {
    return Stream.concat(fileFindings().stream(), Quantizer.cautions(design()).stream()).toList();
  }

  List<Finding> fileFindings() {
    return contents.surveys().stream().flatMap(survey -> survey.findings().stream()).toList();
  }

  CodeOptions codeOptions() {
    return contents.codeOptions();
  }

  <T> T locating(Supplier<T> stage) {
    return reader.locating(stage);
  }
}
