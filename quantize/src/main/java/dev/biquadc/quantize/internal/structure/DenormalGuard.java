package dev.biquadc.quantize.internal.structure;

import dev.biquadc.core.Biquad;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.spi.FrequencyGrid;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Role;
import dev.biquadc.quantize.internal.response.Transfer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Keeps a floating-point loop from decaying into denormals, on which many CPUs are slow. A constant
 * far below any signal is added in each loop that the constants before it do not reach, so in
 * silence every state settles near that level.
 */
final class DenormalGuard {
  /** How far below its constant a level may be and still guard a loop. */
  private static final double FAINTEST = 0x1p-8;

  /** The most that a constant may become at the output, beside a full-scale signal there. */
  private static final double LOUDEST = 0x1p-60;

  private final GraphBuilder graph;
  private final Blueprint plan;

  /** What silence leaves at the next section's input. */
  private double level;

  DenormalGuard(GraphBuilder graph, Blueprint plan) {
    this.graph = graph;
    this.plan = plan;
  }

  /** What a section adds in its loop. Call it for each in turn. */
  List<Addend> addends(QuantizedSection section, int number) {
    if (plan.numbers() == Numbers.INTEGER || plan.arithmetic().format().isCmsis()) {
      return List.of();
    }
    RealSection part = section.real();
    SectionGraph alone = section.graph();
    Transfer fromGuard = alone.fromGuard();
    boolean single = plan.numbers() == Numbers.FLOAT32;
    int exponent =
        Math.min(
            single ? -80 : -600,
            Math.getExponent(allowed(RealSection.of(part.stage(), fromGuard, 2), number)));
    double constant = Math.scalb(1.0, exponent);
    // Before a very large gain, no constant is both a normal number and unheard.
    boolean needed =
        part.a().stream().anyMatch(a -> a != 0)
            && !(Math.abs(level * alone.toGuardedState().dcGain()) > FAINTEST * constant)
            && exponent >= (single ? Float.MIN_EXPONENT : Double.MIN_EXPONENT);
    double output =
        level * section.transfer().dcGain() + (needed ? constant * fromGuard.dcGain() : 0);
    level = plan.realization().parallel() ? 0 : output;
    return needed
        ? List.of(
            Addend.of(
                graph.define(
                    new Signal("guard" + number, Role.of(Role.Kind.DENORMAL_GUARD), number, 0, 1),
                    new Op.Constant(exponent))))
        : List.of();
  }

  /** The largest constant that the gain from this loop to the output leaves unheard. */
  private double allowed(RealSection part, int number) {
    Realization realization = plan.realization();
    List<Biquad> path = new ArrayList<>(part.cascade().sections());
    if (realization.parallel()) {
      IntStream.range(part.stage() + 1, realization.target().stages().size())
          .forEach(stage -> path.addAll(realization.cascade(stage).sections()));
    } else {
      realization.sections().stream()
          .skip(number)
          .forEach(later -> path.addAll(later.real().cascade().sections()));
    }
    Cascade whole = realization.target().cascade();
    FrequencyGrid grid = FrequencyGrid.around(whole);
    return LOUDEST * Math.min(1, grid.peak(whole)) / grid.peak(new Cascade(path));
  }
}
