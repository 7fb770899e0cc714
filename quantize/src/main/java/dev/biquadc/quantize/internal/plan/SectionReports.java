package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.SectionReport;
import dev.biquadc.quantize.Taps;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Role;
import dev.biquadc.quantize.internal.coefficients.FloatRounding;
import dev.biquadc.quantize.internal.response.ExactPolynomial;
import dev.biquadc.quantize.internal.structure.DirectForm;
import dev.biquadc.quantize.internal.structure.IntegralAction;
import dev.biquadc.quantize.internal.structure.QuantizedSection;
import dev.biquadc.quantize.internal.structure.Realization;
import dev.biquadc.quantize.internal.structure.SectionStructure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Describes each section of the candidate that was chosen. */
final class SectionReports {
  private SectionReports() {}

  static List<SectionReport> of(
      Candidate candidate, Function<SectionStructure, Arithmetic.Structure> names) {
    Realization realization = candidate.realization();
    Datapath datapath = candidate.fit().datapath();
    List<Double> peaks = realization.peakGains();
    List<SectionReport> reports = new ArrayList<>();
    for (QuantizedSection section : realization.sections()) {
      int index = reports.size();
      List<Node> nodes =
          datapath.nodes().stream().filter(node -> node.section() == index + 1).toList();
      int feedback =
          IntStream.range(0, datapath.size())
              .filter(
                  i ->
                      datapath.node(i).section() == index + 1
                          && datapath.node(i).role().kind() == Role.Kind.ROUNDING_ERROR)
              .map(datapath::lag)
              .max()
              .orElse(0);
      boolean direct = section.structure() instanceof DirectForm;
      List<Taps> taps = direct ? section.coefficients() : FloatRounding.directForm(section.real());
      Taps b = DirectForm.b(taps);
      Taps a = DirectForm.a(taps);
      reports.add(
          new SectionReport(
              b,
              a,
              section.real().poleRadius(),
              section.poleShift(),
              peaks.get(index),
              datapath.isFloat() ? Double.NaN : range(candidate, nodes),
              feedback,
              names.apply(section.structure()),
              coefficients(section),
              direct ? SectionReport.ExactTaps.of(b) : exact(section.transfer().numerator(), 0, b),
              direct
                  ? SectionReport.ExactTaps.of(a)
                  : exact(section.transfer().denominator(), 1, a)));
    }
    realization.integrator().ifPresent(integrator -> reports.add(integrator(integrator, datapath)));
    return reports;
  }

  private static SectionReport integrator(IntegralAction.Quantized integrator, Datapath datapath) {
    long gain = integrator.gain().integers().get(0);
    int shift = integrator.gain().shift();
    Taps b =
        new Taps(
            integrator.action().lag() == 0 ? List.of(gain, 0L, 0L) : List.of(0L, gain, 0L), shift);
    Taps a = new Taps(List.of(-1L, 0L), 0);
    Node state = datapath.node(datapath.integrator().orElseThrow());
    return new SectionReport(
        b,
        a,
        1,
        0,
        Double.POSITIVE_INFINITY,
        datapath.isFloat() ? Double.NaN : reach(state),
        0,
        Arithmetic.Structure.DF1,
        List.of(new SectionReport.Coefficient("ki", gain, shift)),
        SectionReport.ExactTaps.of(b),
        SectionReport.ExactTaps.of(a));
  }

  private static double reach(Node node) {
    return Math.max(-node.real(node.range().min()), node.real(node.range().max()));
  }

  private static SectionReport.ExactTaps exact(ExactPolynomial polynomial, int first, Taps like) {
    int length = first + like.integers().size();
    int unit = Math.min(0, polynomial.exponent());
    return new SectionReport.ExactTaps(
        List.of(polynomial.integers(length, unit)).subList(first, length), -unit);
  }

  private static List<SectionReport.Coefficient> coefficients(QuantizedSection section) {
    List<String> names = section.structure().names(section.coefficients());
    List<SectionReport.Coefficient> named = new ArrayList<>();
    for (Taps group : section.coefficients()) {
      group
          .integers()
          .forEach(
              integer ->
                  named.add(
                      new SectionReport.Coefficient(
                          names.get(named.size()), integer, group.shift())));
    }
    return named;
  }

  private static double range(Candidate candidate, List<Node> section) {
    return section.stream()
        .filter(
            node -> candidate.fit().blueprint().points().containsKey(node.name()) || node.isDelay())
        .mapToDouble(SectionReports::reach)
        .max()
        .orElse(1);
  }
}
