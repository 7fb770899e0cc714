package dev.biquadc.cli;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.FilterFile;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Option;

/** A command that reads filter files, with the options that all of those share. */
abstract class FilterCommand implements Callable<Integer> {
  final Terminal terminal;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Override a key of the filter file, as in design.cutoff=50, or design.2.q=10 for the second of a series. An empty value removes the key.")
  List<String> overrides = new ArrayList<>();

  @Option(names = "--json", description = "Print the result as JSON.")
  boolean json;

  FilterCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Quantizes a filter, with progress on a terminal. */
  CheckedFilter check(FilterFile filter) {
    try (ProgressLine progress = new ProgressLine(terminal, filter.name())) {
      return Compiler.check(filter, progress::show);
    }
  }
}
