package dev.biquadc.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** One run of the command without a new JVM. It is in this package to reach {@code Main.run}. */
public record InProcess(int status, String out, String err) {
  public static InProcess run(List<String> arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new Terminal(new PrintWriter(out), new PrintWriter(err), () -> false, false),
            arguments.toArray(String[]::new));
    return new InProcess(status, out.toString(), err.toString());
  }
}
