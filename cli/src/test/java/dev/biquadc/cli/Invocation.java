package dev.biquadc.cli;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import dev.biquadc.testkit.Checkout;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;

/** One run of the command, inside the test's own process. */
record Invocation(int status, String out, String err) {
  static Invocation biquadc(Object... arguments) {
    return run(false, arguments);
  }

  static Invocation run(boolean onTerminal, Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Terminal terminal =
        new Terminal(new PrintWriter(out), new PrintWriter(err), () -> onTerminal, onTerminal);
    int status =
        Main.run(terminal, Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Invocation(status, out.toString(), err.toString());
  }

  static Path example(String name) {
    return Checkout.file("examples/filters/" + name + ".toml");
  }

  JsonObject json() {
    return new GsonBuilder()
        .setStrictness(Strictness.STRICT)
        .create()
        .fromJson(out, JsonObject.class);
  }
}
