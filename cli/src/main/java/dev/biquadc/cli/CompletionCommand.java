package dev.biquadc.cli;

import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Print the completion script for Bash and Zsh.",
    footer = "%nExample: source <(biquadc completion)")
record CompletionCommand(Terminal terminal, CommandLine root) implements Runnable {
  @Override
  public void run() {
    terminal.print(AutoComplete.bash("biquadc", root));
  }
}
