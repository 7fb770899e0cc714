package dev.biquadc.bench;

import dev.biquadc.testkit.Checkout;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The time that commands take through the checkout's launcher. */
final class CommandTimes {
  private static final int HOUR_FRAMES = 3600 * 48_000;

  /** Filters with wide samples, wide sums or poles next to 1. */
  private static final List<String> DEMANDING =
      List.of(
          "third-octave",
          "eeg",
          "thermocouple",
          "10-hz-at-125-mhz",
          "order-30",
          "parallel-sum",
          "wide-state");

  private static final List<String> WITH_KNOBS = List.of("gyro-notch", "equalizer");

  private static final int REPEATS = 3;

  private CommandTimes() {}

  /** The time that the hardest proofs take. */
  static String proofs(Path folder) {
    return besideVoice(folder, DEMANDING, "check")
        + "\n"
        + besideVoice(folder, WITH_KNOBS, "generate", "--out", ".");
  }

  /** The time of a command on each filter, beside that on an ordinary one. */
  private static String besideVoice(Path folder, List<String> filters, String... command) {
    StringBuilder table =
        new StringBuilder(Tables.heading("`" + command[0] + "` on", "seconds", "times voice"));
    double voice = leastSeconds(folder, "voice", command);
    table.append(Tables.row(List.of("voice", Tables.figure(voice, 1), "1.0")));
    for (String name : filters) {
      double seconds = leastSeconds(folder, name, command);
      table.append(
          Tables.row(List.of(name, Tables.figure(seconds, 1), Tables.figure(seconds / voice, 1))));
    }
    return table.toString();
  }

  /** The least of a few runs, since other work on the machine only ever adds time. */
  private static double leastSeconds(Path folder, String name, String... command) {
    String[] line = Arrays.copyOf(command, command.length + 1);
    line[command.length] = Tables.filter(name).toString();
    return IntStream.range(0, REPEATS)
        .mapToDouble(run -> elapsed(folder, "-Xmx1g", line))
        .min()
        .orElseThrow();
  }

  static String table(Path folder) throws IOException {
    StringBuilder table = new StringBuilder(Tables.heading("command", "seconds"));
    for (String cpu : List.of("generic", "cortex-m0")) {
      for (String name : Tables.FILTERS) {
        table.append(
            Tables.row(
                List.of(
                    "`generate` " + name + " for `" + cpu + "`",
                    seconds(
                        folder,
                        "-Xmx1g",
                        "generate",
                        Tables.filter(name).toString(),
                        "--set",
                        "arithmetic.cpu=" + cpu,
                        "--out",
                        "."))));
      }
    }
    Path signal = folder.resolve("hour.wav");
    try {
      writeHour(signal);
      table.append(
          Tables.row(
              List.of(
                  "`run` antialias on an hour of 48 kHz stereo, 64 MB of heap",
                  seconds(
                      folder,
                      "-Xmx64m",
                      "run",
                      Tables.filter("antialias").toString(),
                      "--in",
                      "hour.wav",
                      "--out",
                      "hour.wav"))));
    } finally {
      Files.deleteIfExists(signal);
    }
    return table.toString();
  }

  private static String seconds(Path folder, String heap, String... command) {
    return Tables.figure(elapsed(folder, heap, command), 1);
  }

  private static double elapsed(Path folder, String heap, String... command) {
    List<String> arguments =
        new ArrayList<>(List.of("JAVA_OPTS=" + heap, Checkout.file("biquadc").toString()));
    arguments.addAll(List.of(command));
    long start = System.nanoTime();
    Tool.require("env").run(folder, arguments);
    return (double) (System.nanoTime() - start) / 1e9;
  }

  /** 16-bit noise at a quarter of full scale. */
  private static void writeHour(Path file) throws IOException {
    ByteBuffer header = ByteBuffer.allocate(44).order(ByteOrder.LITTLE_ENDIAN);
    header.put("RIFF".getBytes(StandardCharsets.US_ASCII)).putInt(36 + 4 * HOUR_FRAMES);
    header
        .put("WAVEfmt ".getBytes(StandardCharsets.US_ASCII))
        .putInt(16)
        .putShort((short) 1)
        .putShort((short) 2);
    header.putInt(48_000).putInt(4 * 48_000).putShort((short) 4).putShort((short) 16);
    header.put("data".getBytes(StandardCharsets.US_ASCII)).putInt(4 * HOUR_FRAMES);
    ByteBuffer second = ByteBuffer.allocate(4 * 48_000).order(ByteOrder.LITTLE_ENDIAN);
    new Random(1).ints(2 * 48_000).forEach(n -> second.putShort((short) (n >> 18)));
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(header.array());
      for (int i = 0; i < 3600; i++) {
        out.write(second.array());
      }
    }
  }
}
