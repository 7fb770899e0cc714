package dev.biquadc.cli;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Compiler;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Write the verdict and the charts as one HTML page.",
    footer = "%nExample: biquadc report voice.toml --out voice.html")
final class ReportCommand extends FilterCommand {
  @Parameters(paramLabel = "FILE", description = "A filter file, or a file of coefficients.")
  Path file = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "PAGE",
      required = true,
      description = "The file to write, even if the filter fails its check.")
  Path out = Path.of("");

  ReportCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() {
    CheckedFilter filter = check(read(file));
    try (ProgressLine progress = new ProgressLine(terminal, filter.file().name())) {
      Compiler.report(filter, out, progress::show);
    }
    VerdictText.reportFindings(terminal, filter);
    terminal.print(
        json
            ? JsonOutput.print(VerdictJson.of(filter))
            : VerdictText.headline(filter) + "\n  written " + out + "\n");
    return filter.verdict().ok() ? ExitStatus.OK : ExitStatus.CHECK_FAILED;
  }
}
