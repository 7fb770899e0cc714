package dev.biquadc.quantize.internal.plan;

import dev.biquadc.core.Design;
import dev.biquadc.core.Stage;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Cost;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.LimitCycles;
import dev.biquadc.quantize.SectionReport;
import dev.biquadc.quantize.Verdict;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.internal.analysis.Analysis;
import dev.biquadc.quantize.internal.behaviour.Silence;
import dev.biquadc.quantize.internal.coefficients.Realization;
import dev.biquadc.quantize.internal.coefficients.Section;
import dev.biquadc.quantize.internal.machine.Core;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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
    movedZeros(candidate).ifPresent(findings::add);
    findings.addAll(PrintedDigits.findings(design));
    Arithmetic arithmetic = candidate.fit().blueprint().arithmetic();
    Datapath datapath = candidate.fit().datapath();
    LimitCycles cycles =
        datapath.isFloat() ? LimitCycles.UNKNOWN : Silence.of(analysis, realization.poleRadius());
    Silence.findings(cycles, datapath.input())
        .forEach(
            finding -> findings.add(arithmetic.format().isCmsis() ? forCmsis(finding) : finding));
    if (datapath.isFloat() && candidate.conformance().stable()) {
      findings.addAll(FloatPlanner.findings(datapath));
    }
    boolean chosen = arithmetic.format() == Arithmetic.Format.FIXED;
    findings.sort(Comparator.comparing(Finding::severity));
    return new Verdict(
        candidate.conformance().stable(),
        analysis.overflowFree(),
        candidate.conformance().meetsSpec(),
        chosen ? realization.coefficientBits() : arithmetic.inputBits(),
        chosen ? datapath.stateBits() : arithmetic.inputBits(),
        analysis.overflowFree() ? OptionalDouble.of(analysis.errorLsb()) : OptionalDouble.empty(),
        analysis.levels(),
        analysis.noise(),
        cycles,
        cost(arithmetic, datapath),
        realization.target().cascade(),
        realization.cascade(),
        sections(candidate),
        findings);
  }

  /** That library's user has no such settings, and has undertaken to stay below the safe level. */
  private static Finding forCmsis(Finding cycle) {
    boolean overflow = cycle.severity() == Finding.Severity.ERROR;
    return new Finding(
        cycle.code(),
        overflow ? Finding.Severity.WARNING : cycle.severity(),
        cycle.message(),
        overflow
            ? "keep the input below the safe level"
            : "the library's truncation causes it; format = \"fixed\" has more bits inside");
  }

  private static Cost cost(Arithmetic arithmetic, Datapath datapath) {
    int sections = datapath.sections();
    return arithmetic.format().isCmsis()
        ? new Cost(
            5 * sections, sections * (datapath.isFloat() ? 2 : 4) * arithmetic.inputBits() / 8)
        : new Cost(datapath.multiplies(), Core.of(arithmetic.cpu()).stateBytes(datapath));
  }

  private static Finding remark(Finding.Severity severity, String text) {
    return new Finding("design", severity, text, "");
  }

  private static Optional<Finding> movedZeros(Candidate candidate) {
    boolean moved =
        candidate.fit().blueprint().arithmetic().optimize()
            && candidate.realization().sections().stream()
                .anyMatch(
                    s ->
                        s.ideal().b().size() == 3
                            && s.ideal().b().get(0).equals(s.ideal().b().get(2))
                            && s.b().value(0) != s.b().value(2));
    return moved
        ? Optional.of(
            new Finding(
                "zeros-moved",
                Finding.Severity.NOTE,
                "a pair of zeros left the unit circle, since the mask was not met otherwise at this width",
                "raise coefficient_bits if the notch must be total"))
        : Optional.empty();
  }

  private static List<SectionReport> sections(Candidate candidate) {
    Realization realization = candidate.realization();
    Datapath datapath = candidate.fit().datapath();
    List<Double> peaks = realization.peakGains();
    List<SectionReport> reports = new ArrayList<>();
    for (Section section : realization.sections()) {
      int index = reports.size();
      List<Node> nodes =
          datapath.nodes().stream().filter(node -> node.section() == index + 1).toList();
      boolean fedBack = nodes.stream().anyMatch(node -> node.op() instanceof Op.Residue);
      double range = datapath.isFloat() ? Double.NaN : range(candidate, nodes);
      reports.add(
          new SectionReport(
              section.b(),
              section.a(),
              section.real().poleRadius(),
              section.poleShift(),
              peaks.get(index),
              range,
              fedBack ? candidate.fit().blueprint().shapings().get(index).feedback() : 0));
    }
    return reports;
  }

  private static double range(Candidate candidate, List<Node> section) {
    return section.stream()
        .filter(
            node ->
                candidate.fit().blueprint().points().containsKey(node.name())
                    || node.op() instanceof Op.Delay)
        .mapToDouble(node -> node.real(Math.max(-node.range().min(), node.range().max())))
        .max()
        .orElse(1);
  }
}
