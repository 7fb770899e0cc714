package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.TestVectors;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The template model of the C self-test: its vectors, as rows of literals. */
final class CSelftest {
  private CSelftest() {}

  static Map<String, Object> model(QuantizedFilter filter) {
    TestVectors vectors = TestVectors.of(filter);
    Datapath datapath = filter.datapath();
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
        vectors.preloads().stream()
            .map(
                preload ->
                    Map.of(
                        "level",
                        literal(datapath, preload.level()),
                        "count",
                        preload.output().size(),
                        "output",
                        rows(datapath, preload.output())))
            .toList());
  }

  private static List<String> rows(Datapath datapath, List<Double> samples) {
    int width = datapath.isFloat() ? 4 : 8;
    List<String> rows = new ArrayList<>();
    for (int start = 0; start < samples.size(); start += width) {
      rows.add(
          samples.subList(start, Math.min(samples.size(), start + width)).stream()
              .map(sample -> literal(datapath, sample))
              .collect(Collectors.joining(", ")));
    }
    return rows;
  }

  private static String literal(Datapath datapath, double sample) {
    return datapath.isFloat()
        ? CFloatStatements.literal(sample, datapath.numbers())
        : (sample > Integer.MAX_VALUE ? CType.U32 : CType.I32).literal((long) sample);
  }
}
