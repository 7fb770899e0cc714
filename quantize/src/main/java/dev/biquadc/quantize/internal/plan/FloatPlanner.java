package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.FloatSimulator;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Rounder;
import dev.biquadc.quantize.internal.Figures;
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
import java.util.Random;

/** Rounds a design to floating point, where the coefficients are checked and no range is proved. */
final class FloatPlanner {
  private static final int SAMPLES = 1 << 16;

  /** Round-off above this share of the output, -60 dB, is worth a warning. */
  private static final double NOISY = 1e-3;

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
  static List<Finding> findings(Datapath datapath) {
    List<Finding> findings = new ArrayList<>();
    findings.add(
        new Finding(
            "floating-point",
            Finding.Severity.NOTE,
            "in floating point only stability and the response are proved: nothing bounds the states,"
                + " the rounding error or limit cycles, and the output is not clamped",
            "format = \"fixed\" proves those too"));
    double share = datapath.numbers() == Numbers.FLOAT32 ? roundOff(datapath) : 0;
    if (share > 0) {
      findings.add(
          new Finding(
              "round-off",
              share > NOISY ? Finding.Severity.WARNING : Finding.Severity.NOTE,
              "with white noise in, the round-off was measured at "
                  + Figures.of(Figures.decibels(share), 3)
                  + " dB of the output",
              share > NOISY ? "use format = \"float64\" or \"fixed\"" : ""));
    }
    return findings;
  }

  /** The same graph in doubles stands in for the exact result. */
  private static double roundOff(Datapath datapath) {
    FloatSimulator real = FloatSimulator.of(datapath);
    FloatSimulator fine =
        FloatSimulator.of(new Datapath(datapath.nodes(), datapath.primes(), Numbers.FLOAT64));
    Random random = new Random(1);
    double signal = 0;
    double error = 0;
    for (int n = 0; n < SAMPLES; n++) {
      double x = 2 * random.nextFloat() - 1;
      double y = fine.step(x);
      double miss = real.step(x) - y;
      signal += y * y;
      error += miss * miss;
    }
    return Math.sqrt(error / signal);
  }
}
