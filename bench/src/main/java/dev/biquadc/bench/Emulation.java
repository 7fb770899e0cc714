package dev.biquadc.bench;

import dev.biquadc.testkit.Checkout;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** Links generated C into the least firmware that calls it, and runs that on an emulator. */
record Emulation(Path folder, String cpu, String name, String sampleType) {
  private static final int SAMPLES = 256;

  private static final String FIRMWARE =
      """
      #include "NAME.h"
      static NAME_state state;
      void prepare(void) { NAME_init(&state); }
      void measured(const SAMPLE *in, SAMPLE *out, int count) { LOOP }
      """;
  private static final String BLOCKS =
      "for (int i = 0; i < count; i += 64) NAME_process(&state, in + i, out + i, 64);";
  private static final String STEPS =
      "for (int i = 0; i < count; i++) out[i] = NAME_step(&state, in[i]);";

  /** Instructions a sample, in blocks of 64 and one at a time, and the flash of the second. */
  record Figures(double block, double step, double flashBytes) {}

  Figures measure() throws IOException {
    Files.write(folder.resolve("samples"), noise());
    double block = instructions(BLOCKS);
    double step = instructions(STEPS);
    tool("objcopy").run(folder, "-O", "binary", "image.elf", "image.bin");
    return new Figures(block, step, (double) Files.size(folder.resolve("image.bin")));
  }

  private double instructions(String loop) throws IOException {
    Files.writeString(
        folder.resolve("main.c"),
        FIRMWARE.replace("LOOP", loop).replace("SAMPLE", sampleType).replace("NAME", name));
    String core =
        switch (cpu) {
          case "rv32" -> "-march=rv32imac -mabi=ilp32 -mno-relax -ffreestanding";
          case "cortex-m4" -> "-mthumb -mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16";
          default -> "-mthumb -mcpu=" + cpu;
        };
    String link =
        " -nostdlib -Wl,-N,--gc-sections,--no-warn-rwx-segments,-Ttext=0x1000,-e,prepare,-u,measured";
    tool("gcc")
        .run(
            folder,
            (core
                    + " -O2 -ffunction-sections -fdata-sections"
                    + link
                    + " -o image.elf main.c "
                    + name
                    + ".c -lgcc")
                .split(" "));
    // Debian's own interpreter is the one that sees Debian's modules.
    String count =
        new Tool(Path.of("/usr/bin/python3"))
            .run(folder, Checkout.file("bench/emulate.py").toString(), "image.elf", "samples")
            .out();
    return Double.parseDouble(count) / SAMPLES;
  }

  private Tool tool(String program) {
    return Tool.require((cpu.equals("rv32") ? "riscv64-unknown-elf-" : "arm-none-eabi-") + program);
  }

  /** Uniform, at a quarter of full scale. */
  private byte[] noise() {
    ByteBuffer bytes = ByteBuffer.allocate(4 * SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
    for (int code : new Random(1).ints(SAMPLES).map(n -> n >> 2).toArray()) {
      switch (sampleType) {
        case "int16_t" -> bytes.putShort((short) (code >> 16));
        case "int32_t" -> bytes.putInt(code);
        default -> bytes.putFloat(code * 0x1p-31f);
      }
    }
    return bytes.array();
  }
}
