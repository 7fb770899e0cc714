package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.CodeLine;
import dev.biquadc.codegen.internal.TestVectors;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import java.util.List;
import java.util.Map;

/** The template model of the C self-test: its vectors, as rows of literals. */
final class CSelftest {
  private CSelftest() {}

  static Map<String, Object> model(QuantizedFilter filter) {
    TestVectors vectors = TestVectors.of(filter);
    Datapath datapath = filter.datapath();
    TestVectors.Turning turning = vectors.turning();
    return Map.of(
        "content",
        TestVectors.CONTENT,
        "count",
        vectors.input().size(),
        "input",
        rows(datapath, vectors.input()),
        "output",
        rows(datapath, vectors.output()),
        "primeLevel",
        literal(datapath, vectors.primeLevel()),
        "primedCount",
        vectors.primedOutput().size(),
        "primedOutput",
        rows(datapath, vectors.primedOutput()),
        "preloads",
        preloads(datapath, vectors.preloads()),
        "turning",
        Map.of(
            "turns",
                CodeLine.rows(
                    turning.turns().stream()
                        .map(
                            turn ->
                                "{"
                                    + turn.knob()
                                    + ", "
                                    + turn.position()
                                    + ", "
                                    + turn.samples()
                                    + "}")
                        .toList(),
                    6,
                    ", "),
            "longest", TestVectors.LONGEST_TURN,
            "output", rows(datapath, turning.output()),
            "preloads", preloads(datapath, turning.preloaded())));
  }

  private static List<Map<String, Object>> preloads(
      Datapath datapath, List<TestVectors.Preload> preloads) {
    return preloads.stream()
        .map(
            preload ->
                Map.of(
                    "level",
                    literal(datapath, preload.level()),
                    "count",
                    preload.output().size(),
                    "output",
                    rows(datapath, preload.output())))
        .toList();
  }

  private static List<String> rows(Datapath datapath, List<Double> samples) {
    return CodeLine.rows(
        samples.stream().map(sample -> literal(datapath, sample)).toList(),
        datapath.isFloat() ? 4 : 8,
        ", ");
  }

  private static String literal(Datapath datapath, double sample) {
    return datapath.isFloat()
        ? CFloatStatements.literal(sample, datapath.numbers())
        : (sample > Integer.MAX_VALUE ? CType.U32 : CType.I32).literal((long) sample);
  }
}
