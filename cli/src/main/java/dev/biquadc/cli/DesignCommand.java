package dev.biquadc.cli;

import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.FilterFile;
import dev.biquadc.core.AnalogDesign;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "design",
    description = "Print the ideal filter: order, sections, poles and zeros.",
    footer = "%nExample: biquadc design voice.toml --json")
final class DesignCommand extends FilterCommand {
  @Parameters(paramLabel = "FILE", description = "A filter file.")
  Path file = Path.of("");

  @Option(
      names = "--analog",
      description =
          "Print the analog filter behind each design. Without a sample_rate, no edge is prewarped.")
  boolean analog;

  DesignCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() {
    if (analog) {
      List<Optional<AnalogDesign>> designs = Compiler.readAnalog(file, overrides);
      terminal.print(json ? Json.print(Json.analog(designs)) : AnalogText.of(designs));
      return ExitStatus.OK;
    }
    FilterFile filter = Compiler.read(file, overrides);
    filter.design().stages().stream()
        .flatMap(stage -> stage.warnings().stream())
        .forEach(warning -> terminal.report("warning", Diagnostic.of(file, warning, "")));
    terminal.print(json ? Json.print(Json.design(filter.design())) : DesignText.of(filter));
    return ExitStatus.OK;
  }
}
