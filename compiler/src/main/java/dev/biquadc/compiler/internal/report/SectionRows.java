package dev.biquadc.compiler.internal.report;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.core.spi.Decibels;
import dev.biquadc.core.spi.NumberText;
import dev.biquadc.quantize.SectionReport;
import dev.biquadc.quantize.Taps;
import dev.biquadc.quantize.datapath.Datapath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Each section's headroom and coefficients, as the template's model. */
final class SectionRows {
  private SectionRows() {}

  static List<Map<String, Object>> of(CheckedFilter filter) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (SectionReport section : filter.verdict().sections()) {
      Map<String, Object> row = new HashMap<>();
      row.put("radius", NumberText.of(section.poleRadius(), 9));
      row.put("shift", NumberText.of(section.poleShift(), 2));
      row.put("peak", decibels(section.peakGain()));
      row.put("feedback", section.errorFeedback());
      row.put("b", taps("b", 0, section.b()));
      row.put("a", taps("a", 1, section.a()));
      if (!filter.quantized().datapath().isFloat()) {
        double used = used(filter, rows.size() + 1);
        row.put(
            "worst", filter.verdict().overflowFree() ? decibels(section.range()) : "not proved");
        row.put("used", NumberText.atMost(100 * used, 3));
        row.put("headroom", used == 0 ? "-" : decibels(1 / used));
      }
      rows.add(row);
    }
    return rows;
  }

  /** The largest share of a state's word that the section's own signals can fill. */
  private static double used(CheckedFilter filter, int section) {
    Datapath datapath = filter.quantized().datapath();
    return datapath.delays().stream()
        .map(datapath::node)
        .filter(node -> node.section() == section && !node.name().contains("_err"))
        .mapToDouble(
            node ->
                Math.scalb(
                    (double) Math.max(-node.range().min(), node.range().max()),
                    1 - filter.verdict().stateBits()))
        .max()
        .orElse(0);
  }

  private static String decibels(double gain) {
    double db = Decibels.ofGain(gain);
    return Double.isFinite(db)
        ? String.format(Locale.ROOT, "%.1f", Math.rint(10 * db) / 10 + 0.0)
        : db > 0 ? "inf" : "-inf";
  }

  private static List<Map<String, Object>> taps(String letter, int first, Taps taps) {
    return IntStream.range(0, taps.integers().size())
        .mapToObj(
            i ->
                Map.<String, Object>of(
                    "name",
                    letter + (first + i),
                    "integer",
                    taps.integers().get(i),
                    "shift",
                    taps.shift(),
                    "value",
                    NumberText.of(taps.value(i), 17)))
        .toList();
  }
}
