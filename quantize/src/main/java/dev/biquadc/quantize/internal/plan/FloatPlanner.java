package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.FindingCode;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Rounder;
import dev.biquadc.quantize.internal.analysis.Prover;
import dev.biquadc.quantize.internal.coefficients.Layout;
import dev.biquadc.quantize.internal.coefficients.Realization;
import dev.biquadc.quantize.internal.coefficients.Words;
import dev.biquadc.quantize.internal.structure.Blueprint;
import dev.biquadc.quantize.internal.structure.Circuit;
import dev.biquadc.quantize.internal.structure.Shaping;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Rounds a design to floating point, where the coefficients are checked and no range is proved. */
final class FloatPlanner {

  private FloatPlanner() {}

  static Candidate choose(Layout layout, Arithmetic arithmetic) {
    Realization realization = layout.floating();
    List<Shaping> none =
        Collections.nCopies(realization.sections().size(), new Shaping(Rounder.EVEN, 0));
    // A word of one bit has its binary point at 0, as every floating-point node does.
    Blueprint plan =
        new Blueprint(realization, arithmetic, 1, 1, none, Map.of(), Blueprint.Overflow.EXCLUDED);
    int bits = arithmetic.inputBits();
    return new Candidate(
        new Words(bits, bits, bits, Words.Spread.FIRST),
        Conformance.of(realization, arithmetic.maxDeviationDb()),
        new Fit(plan, Prover.floating(Circuit.of(plan).wires(), plan.numbers())));
  }

  /** What the user of a stable floating-point filter should know. */
  static List<Finding> findings(Realization realization, Datapath datapath) {
    List<Finding> findings = new ArrayList<>();
    findings.add(
        FindingCode.FLOATING_POINT.note(
            "in floating point only stability and the response are proved: nothing bounds the states,"
                + " the rounding error or limit cycles, and the output is not clamped",
            "format = \"fixed\" proves those too"));
    RoundOff.finding(realization, datapath).ifPresent(findings::add);
    return findings;
  }
}
