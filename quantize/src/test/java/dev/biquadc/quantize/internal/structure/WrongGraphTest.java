package dev.biquadc.quantize.internal.structure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.Planners;
import dev.biquadc.quantize.Taps;
import dev.biquadc.quantize.Verdict;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.internal.check.Conformance;
import dev.biquadc.quantize.internal.plan.Candidate;
import dev.biquadc.quantize.internal.plan.Planner;
import dev.biquadc.quantize.internal.plan.Verdicts;
import dev.biquadc.quantize.internal.response.FilterResponse;
import dev.biquadc.quantize.internal.response.Transfer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The check is on the graph: right coefficients in a wrong one do not pass. */
class WrongGraphTest {
  private static final Design LOW_PASS =
      Design.of(1000, ByOrder.of(BandType.LOWPASS, Family.BUTTERWORTH, 4).cutoffHz(100));

  /** Direct form I with the sign of one coefficient's product turned, or of none. */
  private static final class Miswired extends DirectForm {
    private final String turned;

    Miswired(String turned) {
      this.turned = turned;
    }

    @Override
    public Signal build(SectionBuilder builder, List<Taps> coefficients, Signal input) {
      Signal y = builder.output();
      List<Addend> addends =
          Stream.concat(
                  Stream.of(0, 1, 2)
                      .map(
                          k ->
                              new Addend(
                                  builder.delayed(input, k),
                                  b(coefficients).integers().get(k),
                                  b(coefficients).shift(),
                                  "b" + k)),
                  denominator(builder, y, a(coefficients)).stream())
              .filter(a -> a.multiplier() != 0)
              .map(
                  a ->
                      a.coefficient().equals(turned)
                          ? new Addend(a.signal(), -a.multiplier(), a.shift(), turned)
                          : a)
              .toList();
      return builder.store(y, addends, List.of());
    }
  }

  private static Verdict verdict(String turned, Arithmetic.Format format) {
    Arithmetic arithmetic = Arithmetic.builder().format(format).optimize(false).build();
    SectionStructure structure = new Miswired(turned);
    Planner planner = new Planner(LOW_PASS, arithmetic, given -> List.of(structure), step -> {});
    return Verdicts.of(LOW_PASS, planner.plan(), planner, any -> Arithmetic.Structure.DF1);
  }

  @ParameterizedTest
  @CsvSource({
    "b1, FIXED, deviation",
    "a1, FIXED, deviation",
    "a2, FIXED, unstable",
    "b2, FLOAT32, deviation"
  })
  void oneWrongSignFailsTheCheck(String turned, Arithmetic.Format format, String code) {
    assertThat(verdict("none", format).ok()).isTrue();
    Verdict verdict = verdict(turned, format);
    assertThat(verdict.ok()).isFalse();
    assertThat(verdict.findings()).extracting(Finding::code).contains(code);
  }

  /** Here each section is right, and the fault is in how they are joined. */
  @Test
  void aWrongJoinFailsToo() {
    Candidate right =
        Planners.of(LOW_PASS, Arithmetic.builder().form(Arithmetic.Form.PARALLEL).build()).plan();
    Datapath graph = right.fit().datapath();
    List<Node> nodes = new ArrayList<>(graph.nodes());
    int mix = graph.source(graph.output().source());
    List<Op.Term> terms = new ArrayList<>(graph.terms(mix));
    terms.set(
        0, new Op.Term(terms.get(0).source(), -terms.get(0).multiplier(), terms.get(0).shift()));
    nodes.set(mix, graph.node(mix).withOp(new Op.Sum(terms)));
    Function<Datapath, Boolean> passes =
        datapath ->
            Conformance.of(
                    right.realization(),
                    FilterResponse.of(datapath, List.of(mix)),
                    Arithmetic.defaults())
                .meetsSpec();
    assertThat(passes.apply(graph)).isTrue();
    assertThat(passes.apply(graph.with(nodes, graph.primes()))).isFalse();
  }

  /** Expected values are the products of the coefficients, which involve no graph. */
  @Test
  void everyFormAndStructureHasTheTransferFunctionOfItsCoefficients() {
    Design series =
        Design.of(
            1000,
            ByOrder.of(BandType.HIGHPASS, Family.BUTTERWORTH, 5).cutoffHz(100),
            Cookbook.notch(300, 2));
    for (Arithmetic.Form form : Arithmetic.Form.values()) {
      for (Arithmetic.Structure structure :
          List.of(Arithmetic.Structure.DF1, Arithmetic.Structure.DF2, Arithmetic.Structure.TDF2)) {
        Candidate candidate =
            Planners.of(
                    series,
                    Arithmetic.builder().form(form).structure(structure).errorFeedback(2).build())
                .plan();
        List<Transfer> stages =
            IntStream.range(0, 2)
                .mapToObj(
                    stage ->
                        candidate.realization().stage(stage).stream()
                            .map(WrongGraphTest::ofCoefficients)
                            .reduce(
                                form == Arithmetic.Form.PARALLEL ? Transfer::plus : Transfer::times)
                            .orElseThrow())
                .toList();
        FilterResponse derived = candidate.fit().circuit().response();
        assertThat(derived.stages()).as("%s %s", form, structure).isEqualTo(stages);
        assertThat(derived.whole()).isEqualTo(stages.get(0).times(stages.get(1)));
      }
    }
  }

  private static Transfer ofCoefficients(QuantizedSection section) {
    Taps b = DirectForm.b(section.coefficients());
    Taps a = DirectForm.a(section.coefficients());
    return Transfer.of(
        IntStream.range(0, 8).mapToDouble(b::value).toArray(),
        IntStream.range(0, 8).mapToDouble(i -> i == 0 ? 1 : a.value(i - 1)).toArray());
  }
}
