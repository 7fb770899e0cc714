package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.internal.coefficients.Part;
import dev.biquadc.quantize.internal.coefficients.Section;
import java.util.List;

/**
 * Keeps a floating-point loop from decaying into denormals, on which many CPUs are slow. A constant
 * far below any signal is added in each loop that the constants before it do not reach, so in
 * silence every state settles near that level.
 */
final class DenormalGuard {
  /** How far below the constant a level may be and still guard a loop. */
  private static final double FAINTEST = 0x1p-8;

  private final Graph graph;
  private final Blueprint plan;
  private final int exponent;

  /** What silence leaves at the next section's input, as a multiple of the constant. */
  private double level;

  DenormalGuard(Graph graph, Blueprint plan) {
    this.graph = graph;
    this.plan = plan;
    exponent = plan.numbers() == Numbers.FLOAT32 ? -80 : -600;
  }

  /** What a section adds in its loop. Call it for each in turn. */
  List<Addend> addends(Section section, int number) {
    if (plan.numbers() == Numbers.INTEGER || plan.arithmetic().format().isCmsis()) {
      return List.of();
    }
    Part part = section.real();
    double zeros = part.b().stream().reduce(0.0, Double::sum);
    double poles = part.a().stream().reduce(1.0, Double::sum);
    boolean polesFirst = plan.arithmetic().structure() == Arithmetic.Structure.DF2;
    double drive = polesFirst ? level : level * zeros;
    boolean needed =
        part.a().stream().anyMatch(a -> a != 0) && !(Math.abs(drive / poles) > FAINTEST);
    double output = (drive + (needed ? 1 : 0)) / poles * (polesFirst ? zeros : 1);
    level = plan.realization().parallel() ? 0 : output;
    return needed
        ? List.of(
            Addend.of(
                graph.define(
                    new Signal("guard" + number, number, 0, 1), new Op.Constant(exponent))))
        : List.of();
  }
}
