package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Line;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The body of the function that sets the state as if one sample had always been the input. */
final class Priming {
  private Priming() {}

  /**
   * The statements.
   *
   * @param places where a delay is kept: one place, or several that hold the same value
   */
  static List<Line> lines(
      Datapath datapath, Statements statements, Function<Node, List<String>> places) {
    List<Line> lines = new ArrayList<>();

    if (datapath.primes().stream().allMatch(prime -> prime.multiplier() == 0)) {
      lines.add(Line.of("(void)sample;"));
    } else {
      statements.input("sample", lines);
    }
    for (Prime prime : datapath.primes()) {
      Node delay = datapath.node(prime.delay());
      Node source = datapath.node(((Op.Delay) delay.op()).source());
      String value =
          source.op() instanceof Op.Delay
              ? places.apply(source).get(0)
              : prime.multiplier() == 0 ? "0" : statements.steady(prime, lines);
      lines.add(Line.of(String.join(" = ", places.apply(delay)) + " = " + value + ";"));
    }
    return lines;
  }
}
