package dev.biquadc.codegen;

import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Simulator;
import dev.biquadc.testkit.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A quantized filter with an input that tests it hard, and the simulator's answer. */
record Trial(QuantizedFilter filter, long[] input) {
  static Trial of(QuantizedFilter filter, int length) {
    Op.Input port = filter.datapath().input();
    long[] signed = reference(filter).ordeal(port.bits(), length);
    return new Trial(filter, Arrays.stream(signed).map(x -> x + port.offset()).toArray());
  }

  private static Reference reference(QuantizedFilter filter) {
    return new Reference(filter.verdict().realized().rows());
  }

  long[] simulated(boolean primed) {
    Simulator simulator = filter.simulator();
    if (primed) {
      simulator.prime(input[0]);
    }
    return Arrays.stream(input).map(simulator::step).toArray();
  }

  double largestError(long[] output) {
    Op.Input port = filter.datapath().input();
    long[] signed = Arrays.stream(input).map(x -> x - port.offset()).toArray();
    long[] centred = Arrays.stream(output).map(y -> y - filter.datapath().outputOffset()).toArray();
    return reference(filter)
        .largestError(signed, port.bits(), centred, filter.datapath().output().bits());
  }

  /** Writes the generated code into a folder. */
  void write(Path folder, CodeOptions options) throws IOException {
    for (GeneratedFile file : Generator.generate(filter, options)) {
      Path path = folder.resolve(file.path());
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.text());
    }
  }
}
