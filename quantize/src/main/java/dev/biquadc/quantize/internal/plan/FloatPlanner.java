package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.FindingCode;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Rounder;
import dev.biquadc.quantize.internal.analysis.Prover;
import dev.biquadc.quantize.internal.check.Conformance;
import dev.biquadc.quantize.internal.check.RoundOff;
import dev.biquadc.quantize.internal.coefficients.GainStaging;
import dev.biquadc.quantize.internal.coefficients.WordLengths;
import dev.biquadc.quantize.internal.structure.Blueprint;
import dev.biquadc.quantize.internal.structure.Circuit;
import dev.biquadc.quantize.internal.structure.Realization;
import dev.biquadc.quantize.internal.structure.SectionRounding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Rounds a design to floating point, where the coefficients are checked and no range is proved. */
final class FloatPlanner {

  private FloatPlanner() {}

  static Candidate choose(GainStaging layout, Arithmetic arithmetic) {
    Realization realization = layout.floating();
    List<SectionRounding> none =
        Collections.nCopies(realization.sections().size(), new SectionRounding(Rounder.EVEN, 0));
    // A word of one bit has its binary point at 0, as every floating-point node does.
    Blueprint plan =
        new Blueprint(realization, arithmetic, 1, 1, none, Map.of(), Blueprint.Overflow.EXCLUDED);
    int bits = arithmetic.inputBits();
    Circuit circuit = Circuit.of(plan);
    return new Candidate(
        new WordLengths(bits, bits, bits, WordLengths.Spread.FIRST),
        Conformance.of(realization, circuit.response(), arithmetic.maxDeviationDb()),
        new ScaledCircuit(plan, circuit, Prover.floating(circuit.graph())));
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
