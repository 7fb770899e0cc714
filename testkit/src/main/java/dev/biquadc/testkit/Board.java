package dev.biquadc.testkit;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An emulated microcontroller with its cross compiler. Programs link with no C library but AVR's.
 */
public enum Board {
  CORTEX_M0("-mcpu=cortex-m0 -mthumb", "microbit"),
  CORTEX_M3("-mcpu=cortex-m3 -mthumb", "mps2-an385"),
  CORTEX_M4("-mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard", "mps2-an386"),
  CORTEX_M55("-mcpu=cortex-m55 -mthumb -mfloat-abi=hard", "mps3-an547"),
  RV32("-march=rv32imac -mabi=ilp32 -mno-relax", ""),
  AVR("-mmcu=atmega1284p", "atmega1284p");

  /** What a Cortex-M returns after a fault, such as an access that is not aligned. */
  public static final int FAULT = 255;

  private final String flags;
  private final String machine;

  Board(String flags, String machine) {
    this.flags = flags;
    this.machine = machine;
  }

  /** Compiles sources to objects of the same names. */
  public void compile(Path folder, List<String> options, List<String> sources) {
    List<String> arguments = new ArrayList<>(List.of("-c", "-Dmain=board_main"));
    arguments.addAll(options);
    arguments.addAll(sources);
    gcc(folder, arguments);
  }

  /** Compiles, links and runs a program, and gives what its main returned, from 0 to 255. */
  public int run(Path folder, List<String> options, List<String> sources) throws IOException {
    compile(folder, options, sources);
    for (String name : List.of("start.c", "cortex-m.ld")) {
      try (InputStream content = Objects.requireNonNull(Board.class.getResourceAsStream(name))) {
        Files.write(folder.resolve(name), content.readAllBytes());
      }
    }
    List<String> link = new ArrayList<>(List.of("-O1", "start.c", "-o", "image.elf"));
    sources.forEach(source -> link.add(source.replaceFirst("\\.c$", ".o")));
    if (this != AVR) {
      link.addAll(List.of("-nostdlib", "-lgcc", this == RV32 ? "-static" : "-Tcortex-m.ld"));
    }
    gcc(folder, link);
    return switch (this) {
      case RV32 -> Tool.require("qemu-riscv32").attempt(folder, List.of("image.elf")).status();
      case AVR -> simulateAvr(folder);
      default ->
          Tool.require("qemu-system-arm")
              .attempt(
                  folder,
                  List.of(
                      "-M",
                      machine,
                      "-nographic",
                      "-nic",
                      "none",
                      "-semihosting",
                      "-kernel",
                      "image.elf"))
              .status();
    };
  }

  private void gcc(Path folder, List<String> arguments) {
    List<String> all = new ArrayList<>(List.of((flags + " -ffreestanding").split(" ")));
    all.addAll(arguments);
    Tool.require(
            (this == AVR ? "avr" : this == RV32 ? "riscv64-unknown-elf" : "arm-none-eabi") + "-gcc")
        .run(folder, all);
  }

  private int simulateAvr(Path folder) {
    Tool.Result result =
        Tool.require("simavr").run(folder, "-m", machine, "-f", "16000000", "image.elf");
    Matcher status = Pattern.compile("=(\\d{3})").matcher(result.out() + result.err());
    if (!status.find()) {
      throw new AssertionError("the AVR reported nothing: " + result);
    }
    return Integer.parseInt(status.group(1));
  }
}
