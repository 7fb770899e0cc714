package dev.biquadc.cli;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.FilterFile;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = "Quantize the filter and print the verdict.",
    footer = "%nExample: biquadc check voice.toml --set arithmetic.coefficient_bits=12")
final class CheckCommand extends FilterCommand {
  @Parameters(paramLabel = "FILE", description = "A filter file, or a file of coefficients.")
  Path file = Path.of("");

  @Option(names = "--nodes", description = "Also list the proved range of every node.")
  boolean nodes;

  @Mixin KnobOption knobs = new KnobOption();

  CheckCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() {
    FilterFile source = json ? read(file) : Compiler.read(file, overrides());
    // A mistyped knob is refused before the long work. The filter is quantized as the file has it.
    source.at(knobs.arguments);
    CheckedFilter filter = check(source).at(knobs.arguments);
    terminal.print(json ? JsonOutput.print(VerdictJson.of(filter)) : text(filter));
    return filter.verdict().ok() ? ExitStatus.OK : ExitStatus.CHECK_FAILED;
  }

  private String text(CheckedFilter filter) {
    String text = VerdictText.of(filter, nodes);
    return terminal.coloured() ? Colours.apply(text) : text;
  }
}
