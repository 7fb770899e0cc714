package dev.biquadc.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option of the commands that can turn a knob. */
final class KnobOption {
  @Option(
      names = "--knob",
      paramLabel = "NAME=VALUE",
      description =
          "Turn a knob to the position nearest to a value, as in centre=200. For run, VALUE may be a file with a value for each sample.")
  List<String> arguments = new ArrayList<>();
}
