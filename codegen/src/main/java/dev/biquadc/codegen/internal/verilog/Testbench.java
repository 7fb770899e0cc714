package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.codegen.internal.TestVectors;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Simulator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The testbench's vectors: a run from reset, and for a controller a run from each preload. */
final class Testbench {
  private static final int STRETCH = 6;

  private Testbench() {}

  static Map<String, Object> model(QuantizedFilter filter) {
    Datapath datapath = filter.datapath();
    TestVectors fromReset = TestVectors.of(filter);
    List<Map<String, String>> vectors = new ArrayList<>();
    for (int n = 0; n < fromReset.input().size(); n++) {
      vectors.add(
          vector(
              datapath,
              fromReset.input().get(n).longValue(),
              fromReset.output().get(n).longValue()));
    }
    List<Long> preloads = datapath.integrator().isPresent() ? preloads(datapath) : List.of();
    List<Long> errors = errors(datapath.input());
    Simulator simulator = filter.simulator();
    for (long preload : preloads) {
      simulator.preload(preload);
      errors.forEach(error -> vectors.add(vector(datapath, error, simulator.step(error))));
    }
    return Map.of(
        "content",
        TestVectors.CONTENT,
        "vectors",
        vectors,
        "preloads",
        preloads.stream().map(code -> Net.literal(code, datapath.output().bits())).toList(),
        "resetRun",
        fromReset.input().size(),
        "preloadRun",
        errors.size());
  }

  /** The ends of the word, which are clamped; a code inside each limit; and the middle. */
  private static List<Long> preloads(Datapath datapath) {
    long min = datapath.output().limits().min() + datapath.outputOffset();
    long max = datapath.output().limits().max() + datapath.outputOffset();
    Range word = datapath.outputCodes();
    return List.of(word.max(), word.min(), max - 1, min + 1, (min + max) / 2);
  }

  /** Zero, which must hold the output, and then the smallest and the largest errors both ways. */
  private static List<Long> errors(Op.Input input) {
    long zero = input.offset();
    return Stream.of(zero, zero + 1, zero - 1, input.codes().max(), zero, input.codes().min(), zero)
        .flatMap(code -> Collections.nCopies(STRETCH, code).stream())
        .toList();
  }

  private static Map<String, String> vector(Datapath datapath, long input, long output) {
    return Map.of(
        "input",
        Net.literal(input, datapath.input().bits()),
        "output",
        Net.literal(output, datapath.output().bits()));
  }
}
