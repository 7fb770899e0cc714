package dev.biquadc.cli;

import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.FilterFile;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "design",
    description = "Print the ideal filter: order, sections, poles and zeros.",
    footer = "%nExample: biquadc design voice.toml --json")
final class DesignCommand extends FilterCommand {
  @Parameters(paramLabel = "FILE", description = "A filter file.")
  Path file = Path.of("");

  DesignCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() {
    FilterFile filter = Compiler.read(file, overrides);
    filter.design().stages().stream()
        .flatMap(stage -> stage.warnings().stream())
        .forEach(warning -> terminal.report("warning", Diagnostic.of(file, warning, "")));
    terminal.print(json ? Json.print(Json.design(filter.design())) : DesignText.of(filter));
    return ExitStatus.OK;
  }
}
