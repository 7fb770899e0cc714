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
import java.util.List;
import java.util.Random;

/** The time that commands take through the checkout's launcher. */
final class CommandTimes {
  private static final int HOUR_FRAMES = 3600 * 48_000;

  private CommandTimes() {}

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
    List<String> arguments =
        new ArrayList<>(List.of("JAVA_OPTS=" + heap, Checkout.file("biquadc").toString()));
    arguments.addAll(List.of(command));
    long start = System.nanoTime();
    Tool.require("env").run(folder, arguments);
    return Tables.figure((double) (System.nanoTime() - start) / 1e9, 1);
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
