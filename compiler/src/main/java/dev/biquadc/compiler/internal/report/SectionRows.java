package dev.biquadc.compiler.internal.report;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.core.spi.Decibels;
import dev.biquadc.core.spi.EnumWord;
import dev.biquadc.core.spi.NumberText;
import dev.biquadc.quantize.SectionReport;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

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
      row.put("structure", EnumWord.of(section.structure()));
      row.put("b", coefficients(section, false));
      row.put("a", coefficients(section, true));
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
    int bits = wordBits(filter, section);
    return datapath.delays().stream()
        .map(datapath::node)
        .filter(node -> node.section() == section && node.role().kind() != Role.Kind.ROUNDING_ERROR)
        .mapToDouble(
            node ->
                Math.scalb(
                    Math.max(-(double) node.range().min(), (double) node.range().max()), 1 - bits))
        .max()
        .orElse(0);
  }

  /** An integrator has a word of its own, which is often far wider than the other states'. */
  private static int wordBits(CheckedFilter filter, int section) {
    Datapath datapath = filter.quantized().datapath();
    return datapath
        .integrator()
        .map(
            integrator ->
                datapath.delays().stream()
                    .filter(
                        delay ->
                            delay.equals(integrator)
                                == (section == datapath.node(integrator).section()))
                    .mapToInt(delay -> datapath.node(delay).range().bits())
                    .max()
                    .orElse(1))
        .orElse(filter.verdict().stateBits());
  }

  private static String decibels(double gain) {
    double db = Decibels.ofGain(gain);
    return Double.isFinite(db)
        ? String.format(Locale.ROOT, "%.1f", Math.rint(10 * db) / 10 + 0.0)
        : db > 0 ? "inf" : "-inf";
  }

  /** The template lists b and then a. Any other structure's coefficients stand in b's place. */
  private static List<Map<String, Object>> coefficients(
      SectionReport section, boolean denominator) {
    return section.coefficients().stream()
        .filter(c -> c.name().matches("a\\d+") == denominator)
        .map(
            c ->
                Map.<String, Object>of(
                    "name",
                    c.name(),
                    "integer",
                    c.integer(),
                    "shift",
                    c.shift(),
                    "value",
                    NumberText.of(c.value(), 17)))
        .toList();
  }
}
