package dev.biquadc.quantize.internal.plan;

import dev.biquadc.core.Design;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.FindingCode;
import dev.biquadc.quantize.internal.analysis.Prover;
import dev.biquadc.quantize.internal.check.Conformance;
import dev.biquadc.quantize.internal.check.RoundOff;
import dev.biquadc.quantize.internal.coefficients.GainStaging;
import dev.biquadc.quantize.internal.coefficients.WordLengths;
import dev.biquadc.quantize.internal.structure.Blueprint;
import dev.biquadc.quantize.internal.structure.Circuit;
import dev.biquadc.quantize.internal.structure.Realization;
import java.util.ArrayList;
import java.util.List;

/** Rounds a design to floating point, where the coefficients are checked and no range is proved. */
final class FloatPlanner {
  private FloatPlanner() {}

  /** The usual structure, in the given order, unless that fails or is noisy and another is not. */
  static Candidate choose(Layouts layouts, IntegerSearch checks, Arithmetic arithmetic) {
    Candidate best =
        candidate(layouts.usual().get(layouts.usual().size() - 1).floating(), checks, arithmetic);
    for (Realization other :
        isQuiet(best)
            ? List.<Realization>of()
            : layouts.all().stream().map(GainStaging::floating).distinct().toList()) {
      if (!isQuiet(best) && !other.equals(best.realization())) {
        Candidate candidate = candidate(other, checks, arithmetic);
        best = isQuiet(candidate) || (candidate.passes() && !best.passes()) ? candidate : best;
      }
    }
    return best;
  }

  private static boolean isQuiet(Candidate candidate) {
    return candidate.passes()
        && candidate.measured().stream()
            .allMatch(finding -> finding.severity() == Finding.Severity.NOTE);
  }

  private static Candidate candidate(
      Realization realization, IntegerSearch checks, Arithmetic arithmetic) {
    Blueprint plan = Blueprint.unscaled(realization, arithmetic);
    int bits = arithmetic.inputBits();
    Circuit circuit = Circuit.of(plan);

    ScaledCircuit built = new ScaledCircuit(plan, circuit, Prover.floating(circuit.graph()));
    Conformance conformance = checks.conformance(built);
    List<Finding> measured = new ArrayList<>();
    if (conformance.stable()) {
      measured.add(
          FindingCode.FLOATING_POINT.note(
              "in floating point only stability and the response are proved: nothing bounds the states,"
                  + " the rounding error or limit cycles, and "
                  + (realization.integrator().isPresent()
                      ? "the integrator rounds, so a small enough error does not count"
                      : realization.target().limits().isPresent()
                          ? "only the output is clamped"
                          : "the output is not clamped"),
              ""));
    }
    if (conformance.meetsSpec()) {
      // Limits would hide the round-off, so it is measured on the sections alone.
      Design target = realization.target();
      Realization linear =
          new Realization(
              new Design(target.sampleRateHz(), target.stages()),
              realization.parallel(),
              realization.sections());
      RoundOff.finding(linear, Circuit.of(Blueprint.unscaled(linear, arithmetic)).graph())
          .ifPresent(measured::add);
    }
    return new Candidate(
        new WordLengths(bits, bits, bits, WordLengths.Spread.FIRST),
        conformance,
        built,
        measured,
        List.of());
  }
}
