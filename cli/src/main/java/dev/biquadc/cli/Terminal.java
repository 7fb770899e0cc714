package dev.biquadc.cli;

import dev.biquadc.compiler.Diagnostic;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;

/**
 * Where a command's words go: results to {@code out}, and everything else to {@code err}.
 *
 * @param watched whether {@code err} is a terminal
 * @param coloured whether {@code out} is one that wants colour
 */
record Terminal(PrintWriter out, PrintWriter err, BooleanSupplier watched, boolean coloured) {

  /** Prints a result. */
  void print(String text) {
    out.print(text);
    out.flush();
  }

  /** Prints something that is not a result. */
  void tell(String text) {
    err.print(text);
    err.flush();
  }

  /** Prints a diagnostic in the form that editors and CI logs link to its line. */
  void report(String severity, Diagnostic diagnostic) {
    tell(diagnostic.location() + ": " + severity + ": " + diagnostic.message() + "\n");
    if (!diagnostic.hint().isEmpty()) {
      tell("  hint: " + diagnostic.hint() + "\n");
    }
  }

  /** Java can only ask about standard input and output together, so Linux is asked directly. */
  @SuppressWarnings("SystemConsoleNull") // the best that Java 17 offers elsewhere
  static boolean isTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      return System.console() != null;
    }
  }
}
