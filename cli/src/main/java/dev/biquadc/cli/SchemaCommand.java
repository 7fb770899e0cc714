package dev.biquadc.cli;

import dev.biquadc.compiler.Compiler;
import picocli.CommandLine.Command;

@Command(
    name = "schema",
    description = "Print the JSON Schema of a filter file, for editors.",
    footer = "%nExample: biquadc schema > biquadc.schema.json")
record SchemaCommand(Terminal terminal) implements Runnable {
  @Override
  public void run() {
    terminal.print(Compiler.schema());
  }
}
