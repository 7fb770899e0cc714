package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.internal.analysis.Analysis;
import dev.biquadc.quantize.internal.analysis.Excursions;
import dev.biquadc.quantize.internal.analysis.Prover;
import dev.biquadc.quantize.internal.analysis.Wire;
import dev.biquadc.quantize.internal.coefficients.Grid;
import dev.biquadc.quantize.internal.coefficients.Realization;
import dev.biquadc.quantize.internal.structure.Blueprint;
import dev.biquadc.quantize.internal.structure.Circuit;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Places the binary point of every stored signal of one realization. */
final class Scaler {
  /** The proofs take time in proportion to sections^2 / (1 - radius); this is some seconds each. */
  static final double MAX_EFFORT = 5e6;

  private static final int ROUNDS = 6;

  private final Prover prover;

  Scaler(Realization realization) {
    boolean provable = realization.isStable() && !settlesTooSlowly(realization);
    prover = provable ? Prover.ofStable(realization.poleRadius()) : Prover.ofClamped();
  }

  static boolean settlesTooSlowly(Realization realization) {
    return exceeds(realization, MAX_EFFORT);
  }

  /** Whether one proof takes so long that the first way that passes should be taken. */
  static boolean isCostly(Realization realization) {
    return exceeds(realization, 1e5);
  }

  private static boolean exceeds(Realization realization, double effort) {
    return !(effort(realization) < effort);
  }

  /** Infinite for a filter that does not settle. */
  static double effort(Realization realization) {
    int pairs = realization.sections().stream().mapToInt(s -> s.a().integers().size() / 2).sum();
    return realization.poleRadius() < 1
        ? pairs * pairs / (1 - realization.poleRadius())
        : Double.POSITIVE_INFINITY;
  }

  /** With L1 scaling, points that rule overflow out if there are any. Otherwise states clamp. */
  Fit fit(Blueprint blank) {
    boolean l1 = blank.arithmetic().scaling() == Arithmetic.Scaling.L1;
    Blueprint clamped = blank.withOverflow(Blueprint.Overflow.CLAMP);
    Blueprint plan = l1 ? blank : clamped;
    Circuit circuit = Circuit.of(plan);
    Optional<Excursions> unscaled = prover.excursions(circuit.wires());
    if (unscaled.isEmpty()) {
      return analysed(clamped);
    }
    Map<String, Integer> signalOnly = signalPoints(plan, circuit, unscaled.get());
    Map<String, Integer> points = signalOnly;
    for (int round = 0; l1 && round < ROUNDS; round++) {
      plan = plan.withPoints(points);
      circuit = Circuit.of(plan);
      Analysis analysis = prover.analyse(circuit.wires());
      if (analysis.excursions().isEmpty()) {
        break;
      }
      Map<String, Integer> roomier = withRoom(plan, circuit, analysis.excursions().get());
      if (roomier.equals(points)) {
        return new Fit(plan, analysis);
      }
      points = roomier;
    }
    return analysed(clamped.withPoints(signalOnly));
  }

  /** With the binary points as they are. */
  Fit analysed(Blueprint plan) {
    return new Fit(plan, prover.analyse(Circuit.of(plan).wires()));
  }

  private static Map<String, Integer> signalPoints(
      Blueprint plan, Circuit circuit, Excursions excursions) {
    Arithmetic.Scaling scaling = plan.arithmetic().scaling();
    double[] peaks =
        scaling == Arithmetic.Scaling.LINF
            ? excursions.peakGains(Grid.around(plan.realization().cascade()).omegas())
            : new double[0];
    Map<String, Integer> points = new TreeMap<>();
    for (int node : circuit.stored()) {
      // A peak of 1 that rounding has lifted a little is not worth a bit.
      double norm =
          switch (scaling) {
            case L1 -> excursions.worstCaseGain(node);
            case LINF -> peaks[node] * 0.999;
            case L2 -> excursions.rmsGain(node) * 0.999;
            case NONE -> 0.5;
          };
      points.put(circuit.wires().get(node).name(), point(norm > 1e-100 ? norm : 0.5, plan));
    }
    return points;
  }

  /** Rounding errors need room too, and grow when they get it: so this may never settle. */
  private static Map<String, Integer> withRoom(
      Blueprint plan, Circuit circuit, Excursions excursions) {
    Map<String, Integer> points = new TreeMap<>();
    for (int node : circuit.stored()) {
      Wire wire = circuit.wires().get(node);
      double reach = Math.max(excursions.reach(node, 1), excursions.reach(node, -1));
      points.put(wire.name(), Math.min(wire.fractionBits(), point(reach, plan)));
    }
    return points;
  }

  /** The most fraction bits at which a value is strictly inside the word. */
  private static int point(double reach, Blueprint plan) {
    return plan.stateBits() - 2 - Math.getExponent(reach);
  }
}
