package dev.biquadc.cli;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.RunSummary;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description = "Filter a signal file, bit for bit as the generated code would.",
    footer = "%nExample: biquadc run hum.toml --in noisy.wav --out clean.wav")
final class RunCommand extends FilterCommand {
  @Parameters(paramLabel = "FILE", description = "A filter file.")
  Path file = Path.of("");

  @Option(
      names = "--in",
      paramLabel = "SIGNAL",
      required = true,
      description = "A .wav, a .csv, or a .txt of integers, one to a line.")
  Path in = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "SIGNAL",
      required = true,
      description = "The file to write, of any of the three kinds.")
  Path out = Path.of("");

  RunCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() {
    CheckedFilter filter = check(Compiler.read(file, overrides));
    if (!filter.verdict().ok()) {
      // Hearing what a faulty filter does is a good reason to run it, so this is no failure.
      String message = "the filter fails its check, and is run as it is";
      terminal.report("warning", Diagnostic.of(file, message, "biquadc check says why"));
    }
    RunSummary summary;
    try (ProgressLine progress = new ProgressLine(terminal, "filtering")) {
      summary = Compiler.run(filter, in, out, progress);
    }
    summary.warnings().forEach(warning -> terminal.report("warning", warning));
    if (summary.clampedOutputs() > 0) {
      String message = Figures.count(summary.clampedOutputs(), "output") + " clamped at full scale";
      terminal.report("warning", Diagnostic.of(out, message, "lower the input's level"));
    }
    terminal.print(json ? Json.print(Json.run(summary)) : describe(summary));
    return ExitStatus.OK;
  }

  private String describe(RunSummary summary) {
    return out
        + ": "
        + Figures.count(summary.channels(), "channel")
        + " of "
        + Figures.count(summary.frames(), "sample")
        + ", "
        + summary.clampedOutputs()
        + " clamped\n";
  }
}
