package dev.biquadc.cli;

import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.ExportFormat;
import dev.biquadc.compiler.FilterFile;
import dev.biquadc.compiler.InputException;
import dev.biquadc.core.AnalogDesign;
import dev.biquadc.core.Stage;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "design",
    description = "Print the ideal filter: order, sections, poles and zeros.",
    footer = "%nExample: biquadc design voice.toml --json")
final class DesignCommand extends FilterCommand {
  /** The values of {@code --format}. */
  enum PrintFormat {
    TEXT,
    CSV,
    JSON,
    PYTHON,
    MATLAB,
    MINIDSP
  }

  @Parameters(paramLabel = "FILE", description = "A filter file, or a file of coefficients.")
  Path file = Path.of("");

  @Option(
      names = "--analog",
      description =
          "Print the analog filter behind each design. Without a sample_rate, no edge is prewarped.")
  boolean analog;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "Print the sections for another tool: csv, json, python, matlab or minidsp.")
  PrintFormat format = PrintFormat.TEXT;

  @Mixin KnobOption knobs = new KnobOption();

  DesignCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() {
    PrintFormat wanted = json ? PrintFormat.JSON : format;
    boolean sections = format != PrintFormat.TEXT && format != PrintFormat.JSON;
    if (sections && (json || analog)) {
      throw new InputException(
          "--format", "cannot go with " + (json ? "--json" : "--analog"), "leave one of them out");
    }
    if (analog) {
      List<Optional<AnalogDesign>> designs = Compiler.readAnalog(file, overrides());
      if (!knobs.arguments.isEmpty()) {
        designs =
            Compiler.read(file, overrides()).at(knobs.arguments).design().stages().stream()
                .map(Stage::analog)
                .toList();
      }
      terminal.print(
          wanted == PrintFormat.JSON
              ? JsonOutput.print(JsonOutput.analog(designs))
              : AnalogText.of(designs));
      return ExitStatus.OK;
    }
    FilterFile filter =
        (wanted == PrintFormat.TEXT ? Compiler.read(file, overrides()) : read(file))
            .at(knobs.arguments);
    caution(filter);
    filter
        .design()
        .warnings()
        .forEach(warning -> terminal.report("warning", Diagnostic.of(file, warning, "")));
    terminal.print(
        switch (wanted) {
          case TEXT -> DesignText.of(filter);
          case JSON -> JsonOutput.print(JsonOutput.design(filter));
          case CSV -> filter.export(ExportFormat.CSV);
          case PYTHON -> filter.export(ExportFormat.PYTHON);
          case MATLAB -> filter.export(ExportFormat.MATLAB);
          case MINIDSP -> filter.export(ExportFormat.MINIDSP);
        });
    return ExitStatus.OK;
  }
}
