package dev.biquadc.codegen.internal;

import dev.biquadc.core.SpecificationException;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.FloatSimulator;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Simulator;
import dev.biquadc.quantize.datapath.WorstCase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The samples of a self-test, with the simulator's answers. A double holds every code exactly, and
 * every value of a floating-point filter.
 *
 * @param output from zero state
 * @param primeLevel a sample to prime with
 * @param primedOutput after priming, for the first samples of the input
 */
public record TestVectors(
    List<Double> input, List<Double> output, double primeLevel, List<Double> primedOutput) {
  /** What the input is, for a comment of two lines. */
  public static final List<String> CONTENT_LINES =
      List.of(
          "the inputs that drive the output and each section farthest,",
          "a full-scale square wave, noise and silence");

  /** The same on one line. */
  public static final String CONTENT = String.join(" ", CONTENT_LINES);

  private static final int LONGEST_CASE = 128;
  private static final int ALL_SECTIONS = 384;
  private static final int RUN = 64;
  private static final int PRIMED = 16;

  /** At most 832 samples, so that they fit the flash of a small microcontroller. */
  public static TestVectors of(QuantizedFilter filter) {
    Datapath datapath = filter.datapath();
    List<Double> input = datapath.isFloat() ? reals(filter) : codes(datapath);
    double level = input.get(input.size() - RUN - 1);
    return new TestVectors(
        input,
        filtered(filter, OptionalDouble.empty(), input),
        level,
        filtered(filter, OptionalDouble.of(level), input.subList(0, PRIMED)));
  }

  private static List<Double> codes(Datapath datapath) {
    LongStream.Builder input = LongStream.builder();
    for (int sign : List.of(1, -1)) {
      Arrays.stream(WorstCase.input(datapath, datapath.output().source(), sign, LONGEST_CASE))
          .forEach(input);
    }
    int length = Math.min(LONGEST_CASE, Math.max(1, ALL_SECTIONS / datapath.sections()));
    for (int section = 1; section <= Math.min(datapath.sections(), ALL_SECTIONS); section++) {
      int widest = widest(datapath, section);
      Arrays.stream(WorstCase.input(datapath, widest, section % 2 == 0 ? 1 : -1, length))
          .forEach(input);
    }
    Range codes = datapath.input().codes();
    IntStream.range(0, RUN).forEach(n -> input.add(n / 16 % 2 == 0 ? codes.max() : codes.min()));
    Random random = new Random(1);
    IntStream.range(0, RUN)
        .forEach(
            n ->
                input.add(
                    codes.min() + (random.nextLong() >>> (Long.SIZE - datapath.input().bits()))));
    IntStream.range(0, RUN).forEach(n -> input.add(datapath.input().offset()));
    return input.build().asDoubleStream().boxed().toList();
  }

  private static int widest(Datapath datapath, int section) {
    return IntStream.range(0, datapath.size())
        .filter(i -> datapath.node(i).section() == section)
        .boxed()
        .max(Comparator.comparingInt(i -> datapath.node(i).bits()))
        .orElse(datapath.inputNode());
  }

  /** Full scale is 1. */
  private static List<Double> reals(QuantizedFilter filter) {
    double[] response = filter.verdict().realized().impulseResponse(LONGEST_CASE);
    List<Double> input = new ArrayList<>();
    for (double sign : List.of(1.0, -1.0)) {
      IntStream.range(0, LONGEST_CASE)
          .forEach(n -> input.add(response[LONGEST_CASE - 1 - n] < 0 ? -sign : sign));
    }
    IntStream.range(0, RUN).forEach(n -> input.add(n / 16 % 2 == 0 ? 1.0 : -1.0));
    Random random = new Random(1);
    IntStream.range(0, RUN)
        .forEach(n -> input.add(filter.datapath().numbers().round(2 * random.nextDouble() - 1)));
    input.addAll(Collections.nCopies(RUN, 0.0));
    if (!filtered(filter, OptionalDouble.empty(), input).stream().allMatch(Double::isFinite)) {
      throw new SpecificationException(
          "format",
          "the filter's output grows to infinity, so no self-test can be written for it",
          "leave out --selftest");
    }
    return input;
  }

  private static List<Double> filtered(
      QuantizedFilter filter, OptionalDouble level, List<Double> input) {
    if (filter.datapath().isFloat()) {
      FloatSimulator simulator = filter.floatSimulator();
      level.ifPresent(simulator::prime);
      return input.stream().map(simulator::step).toList();
    }
    Simulator simulator = filter.simulator();
    level.ifPresent(code -> simulator.prime((long) code));
    return input.stream().map(code -> (double) simulator.step(code.longValue())).toList();
  }
}
