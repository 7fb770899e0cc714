package dev.biquadc.quantize.internal.plan;

import dev.biquadc.core.Design;
import dev.biquadc.core.Stage;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.SectionReport;
import dev.biquadc.quantize.Verdict;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.internal.analysis.Analysis;
import dev.biquadc.quantize.internal.coefficients.Grid;
import dev.biquadc.quantize.internal.coefficients.Realization;
import dev.biquadc.quantize.internal.coefficients.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/** Writes up the candidate that was chosen. */
public final class Verdicts {
  private Verdicts() {}

  public static Verdict of(Design design, Candidate candidate) {
    Realization realization = candidate.realization();
    Analysis analysis = candidate.fit().analysis();
    List<Finding> findings = new ArrayList<>(Examination.of(candidate));
    for (Stage stage : design.stages()) {
      stage.warnings().forEach(text -> findings.add(remark(Finding.Severity.WARNING, text)));
      stage.notes().forEach(text -> findings.add(remark(Finding.Severity.NOTE, text)));
    }
    findings.sort(Comparator.comparing(Finding::severity));
    return new Verdict(
        candidate.conformance().stable(),
        analysis.overflowFree(),
        candidate.conformance().meetsSpec(),
        realization.coefficientBits(),
        candidate.fit().datapath().stateBits(),
        analysis.overflowFree() ? OptionalDouble.of(analysis.errorLsb()) : OptionalDouble.empty(),
        realization.target().cascade(),
        realization.cascade(),
        sections(candidate),
        findings);
  }

  private static Finding remark(Finding.Severity severity, String text) {
    return new Finding("design", severity, text, "");
  }

  private static List<SectionReport> sections(Candidate candidate) {
    Realization realization = candidate.realization();
    Grid grid = Grid.around(realization.cascade());
    Datapath datapath = candidate.fit().datapath();
    double[] sofar = new double[grid.size()];
    Arrays.fill(sofar, 1);
    List<SectionReport> reports = new ArrayList<>();
    for (Section section : realization.sections()) {
      int index = reports.size();
      double[] gains = grid.gains(section.real().cascade());
      Arrays.setAll(sofar, i -> sofar[i] * gains[i]);
      boolean fedBack =
          datapath.nodes().stream()
              .anyMatch(node -> node.section() == index + 1 && node.op() instanceof Op.Residue);
      reports.add(
          new SectionReport(
              section.b(),
              section.a(),
              section.real().poleRadius(),
              section.poleShift(),
              Arrays.stream(sofar).filter(gain -> !Double.isNaN(gain)).max().orElse(0),
              fedBack ? candidate.fit().blueprint().shapings().get(index).feedback() : 0));
    }
    return reports;
  }
}
