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

  /** With many channels a run has fewer frames, to keep it to about so many samples. */
  private static final int RESET_SAMPLES = 2048;

  private static final int PRELOAD_SAMPLES = 256;
  private static final int FEWEST_FRAMES = 6;

  private final Datapath datapath;
  private final int channels;
  private final List<Simulator> simulators;
  private final List<Integer> positions;
  private final List<Map<String, Object>> vectors = new ArrayList<>();
  private int channel;

  private Testbench(QuantizedFilter filter, int channels) {
    this.channels = channels;
    datapath = filter.datapath();
    simulators = Stream.generate(filter::simulator).limit(channels).toList();
    positions = new ArrayList<>(datapath.knobs().positions());
  }

  static Map<String, Object> model(QuantizedFilter filter, int channels) {
    return new Testbench(filter, channels).model(TestVectors.of(filter));
  }

  private Map<String, Object> model(TestVectors test) {
    List<Long> input = test.input().stream().map(Double::longValue).toList();
    addFrames(input, RESET_SAMPLES);
    Iterator<Double> again = test.input().iterator();
    for (TestVectors.Turn turn : test.turning().turns()) {
      turn(turn.knob(), turn.position());
      for (int n = 0; n < turn.samples(); n++) {
        add(again.next().longValue());
      }
    }
    endInMidFrame(input);
    int resetRun = vectors.size();
    List<Long> preloads = datapath.integrator().isPresent() ? preloads(datapath) : List.of();
    List<Long> errors = errors(datapath.input());
    for (long preload : preloads) {
      simulators.forEach(simulator -> simulator.preload(preload));
      channel = 0;
      addFrames(errors, PRELOAD_SAMPLES);
      endInMidFrame(errors);
    }
    int preloadRun =
        preloads.isEmpty() ? errors.size() : (vectors.size() - resetRun) / preloads.size();
    // These are under way when a run is cut off, and too few to finish its frame.
    int ahead = channels - 1 - channels / 2;
    input.stream().limit(ahead).forEach(this::add);
    return Map.of(
        "content",
        TestVectors.CONTENT,
        "vectors",
        vectors,
        "preloads",
        preloads.stream().map(code -> Net.literal(code, datapath.output().bits())).toList(),
        "ahead",
        ahead,
        "resetRun",
        resetRun,
        "preloadRun",
        preloadRun);
  }

  /** Each channel starts at another place in the codes, and is moved toward zero by its number. */
  private void addFrames(List<Long> codes, int samples) {
    int frames =
        channels == 1
            ? codes.size()
            : Math.min(codes.size(), Math.max(FEWEST_FRAMES, samples / channels));
    for (int frame = 0; frame < frames; frame++) {
      for (int turn = 0; turn < channels; turn++) {
        long code = codes.get((frame + turn * codes.size() / channels) % codes.size());
        long nudge = code > datapath.input().offset() ? -turn : turn;
        add(datapath.input().codes().clamp(code + nudge));
      }
    }
  }

  private void endInMidFrame(List<Long> codes) {
    while (channel != channels / 2) {
      add(codes.get(channel % codes.size()));
    }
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
    simulators.forEach(simulator -> simulator.turn(knob, position));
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
            Net.literal(simulators.get(channel).step(input), datapath.output().bits()),
            "positions",
            literals));
    channel = (channel + 1) % channels;
  }
}
