package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.codegen.internal.TestVectors;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Simulator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The testbench's vectors: a run from reset, and for a controller a run from each preload. */
final class Testbench {
  private static final int STRETCH = 6;

  private final Datapath datapath;
  private final Simulator simulator;
  private final List<Integer> positions;
  private final List<Map<String, Object>> vectors = new ArrayList<>();

  private Testbench(QuantizedFilter filter) {
    datapath = filter.datapath();
    simulator = filter.simulator();
    positions = new ArrayList<>(datapath.knobs().positions());
  }

  static Map<String, Object> model(QuantizedFilter filter) {
    return new Testbench(filter).model(TestVectors.of(filter));
  }

  private Map<String, Object> model(TestVectors test) {
    test.input().forEach(code -> add(code.longValue()));
    Iterator<Double> again = test.input().iterator();
    for (TestVectors.Turn turn : test.turning().turns()) {
      turn(turn.knob(), turn.position());
      for (int n = 0; n < turn.samples(); n++) {
        add(again.next().longValue());
      }
    }
    int resetRun = vectors.size();
    List<Long> preloads = datapath.integrator().isPresent() ? preloads(datapath) : List.of();
    List<Long> errors = errors(datapath.input());
    for (long preload : preloads) {
      simulator.preload(preload);
      errors.forEach(this::add);
    }
    return Map.of(
        "content",
        TestVectors.CONTENT,
        "vectors",
        vectors,
        "preloads",
        preloads.stream().map(code -> Net.literal(code, datapath.output().bits())).toList(),
        "resetRun",
        resetRun,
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

  /** A position that the port cannot hold becomes its highest code, which means the same. */
  private void turn(int knob, int position) {
    positions.set(knob, Math.min(position, (1 << bits(knob)) - 1));
    simulator.turn(knob, position);
  }

  private int bits(int knob) {
    return KnobPorts.bits(datapath.knobs().knobs().get(knob));
  }

  private void add(long input) {
    List<String> literals =
        IntStream.range(0, positions.size())
            .mapToObj(knob -> Net.literal(positions.get(knob), bits(knob)))
            .toList();
    vectors.add(
        Map.of(
            "input",
            Net.literal(input, datapath.input().bits()),
            "output",
            Net.literal(simulator.step(input), datapath.output().bits()),
            "positions",
            literals));
  }
}
