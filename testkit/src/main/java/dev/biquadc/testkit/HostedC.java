package dev.biquadc.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A generated C filter, built by gcc with the undefined-behaviour sanitizer and run on this host.
 */
public final class HostedC {
  /** The warnings that generated C must not raise. */
  public static final List<String> STRICT =
      List.of("-std=c99", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-pedantic", "-Werror");

  /** Block size 0 means one step call a sample. A fourth argument primes with the first sample. */
  private static final String DRIVER =
      """
      #include <stdio.h>
      #include <stdlib.h>
      #include "NAME.h"
      static INPUT in[1 << 21];
      static OUTPUT out[1 << 21];
      int main(int argc, char **argv) {
        NAME_state state;
        size_t count = 0, block = (size_t)atoi(argv[1]);
        double sample;
        FILE *file = fopen(argv[2], "r");
        while (fscanf(file, "%lf", &sample) == 1) in[count++] = (INPUT)sample;
        if (argc > 3) NAME_prime(&state, in[0]); else NAME_init(&state);
        for (size_t i = 0; i < count; i += block ? block : 1) {
          if (block == 0) out[i] = NAME_step(&state, in[i]);
          else NAME_process(&state, in + i, out + i, block < count - i ? block : count - i);
        }
        for (size_t i = 0; i < count; i++) printf("%.17g\\n", (double)out[i]);
        return 0;
      }
      """;

  private final Path folder;

  private HostedC(Path folder) {
    this.folder = folder;
  }

  /** Builds {@code name.c} in the folder. Any warning fails the test. */
  public static HostedC build(Path folder, String name) throws IOException {
    Matcher step =
        Pattern.compile("(\\w+) " + name + "_step\\([^,]+, (\\w+)")
            .matcher(Files.readString(folder.resolve(name + ".h")));
    if (!step.find()) {
      throw new AssertionError(name + ".h declares no step function");
    }
    Files.writeString(
        folder.resolve("driver.c"),
        DRIVER
            .replace("INPUT", step.group(2))
            .replace("OUTPUT", step.group(1))
            .replace("NAME", name));
    List<String> arguments = new ArrayList<>(STRICT);
    arguments.addAll(List.of("-O1", "-fsanitize=undefined", "-fno-sanitize-recover=all"));
    arguments.addAll(List.of(name + ".c", "driver.c", "-o", "driver"));
    Tool.require("gcc").run(folder, arguments);
    return new HostedC(folder);
  }

  /** Filters in blocks of this size, or by single steps if it is 0. */
  public long[] run(long[] input, int block, boolean primed) throws IOException {
    double[] output = run(Arrays.stream(input).asDoubleStream().toArray(), block, primed);
    return Arrays.stream(output).mapToLong(y -> (long) y).toArray();
  }

  /** The same for a filter in floating point. */
  public double[] run(double[] input, int block, boolean primed) throws IOException {
    Files.write(
        folder.resolve("input.txt"), Arrays.stream(input).mapToObj(Double::toString).toList());
    List<String> arguments = List.of(Integer.toString(block), "input.txt", "primed");
    String out =
        new Tool(folder.resolve("driver")).run(folder, arguments.subList(0, primed ? 3 : 2)).out();
    return out.lines().mapToDouble(Double::parseDouble).toArray();
  }
}
