package dev.biquadc.quantize.internal.search;

import dev.biquadc.core.Margin;
import dev.biquadc.core.Stage;
import dev.biquadc.quantize.internal.coefficients.GainStaging;
import dev.biquadc.quantize.internal.coefficients.WordLengths;
import dev.biquadc.quantize.internal.structure.DirectForm;
import dev.biquadc.quantize.internal.structure.QuantizedSection;
import dev.biquadc.quantize.internal.structure.Realization;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Integers that one run of the search ended at.
 *
 * @param miss how far they are from their limits on a grid, in ripples; negative if inside
 */
public record Proposal(Realization realization, double miss, int adders) {
  /** The products of a polynomial and a frequency that one stage's first walk may take. */
  private static final int WORK = 2_000_000;

  /** A shape that misses by more than this on the coarse grid is not worth a finer look. */
  private static final double HOPELESS = 0.03;

  /**
   * A mask that one section meets has so few integers to choose from that a pair of zeros may have
   * to leave the unit circle. That is tried only after this many runs have failed without it.
   */
  private static final int STRICT_RUNS = 48;

  /** Those that may pass come first, with the fewest adders first among them. */
  public static final Comparator<Proposal> BEST_FIRST =
      Comparator.comparingDouble((Proposal p) -> Math.max(p.miss, 0))
          .thenComparingInt(Proposal::adders);

  /** One run, from the rounding of a design whose margins, like every step, the seed decides. */
  public static Proposal of(
      GainStaging given, WordLengths words, double maxDeviationDb, long seed) {
    List<Stage> stages = given.design().stages();
    boolean ownMargin = seed > 0 && (stages.size() == 1 || !given.isCascade());
    GainStaging layout = ownMargin ? given.withMargin(margin(new SplittableRandom(seed))) : given;
    Realization realization = layout.round(words);
    if (!layout.isCascade()
        || !realization.sections().stream().allMatch(s -> s.structure() instanceof DirectForm)) {
      return new Proposal(realization, 0, 0);
    }
    double[] leadLimits = layout.leadLimits(words);
    Proposal proposal = new Proposal(realization, Double.NEGATIVE_INFINITY, 0);
    for (int stage = 0;
        stage < stages.size() && proposal.miss < Double.POSITIVE_INFINITY;
        stage++) {
      proposal = proposal.walked(stage, words, leadLimits, maxDeviationDb, seed);
    }
    return proposal;
  }

  private static Margin margin(SplittableRandom random) {
    double[] weights = random.doubles(4).map(x -> x * x).toArray();
    return new Margin(weights[0], weights[1], weights[2], weights[3]);
  }

  private Proposal walked(
      int stage, WordLengths words, double[] leadLimits, double maxDeviationDb, long seed) {
    List<QuantizedSection> members = realization.stage(stage);
    int first = realization.sections().indexOf(members.get(0));
    boolean masked = realization.target().stages().get(stage).mask().isPresent();
    boolean loose = masked && leadLimits.length == 1 && seed >= STRICT_RUNS;
    List<Numerator> numerators = new ArrayList<>();
    List<Denominator> denominators = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      numerators.add(
          Numerator.of(
              members.get(i).ideal(), words.coefficientBits(), leadLimits[first + i], loose));
      Denominator.of(members.get(i), words, masked).ifPresent(denominators::add);
    }
    if (denominators.size() < members.size() || !numerators.stream().allMatch(Numerator::fits)) {
      return new Proposal(realization, Double.POSITIVE_INFINITY, 0);
    }
    SampledLimits coarse =
        SampledLimits.of(realization, stage, maxDeviationDb, SampledLimits.COARSE);
    int steps = Math.min(5000 * members.size(), WORK / coarse.u.length);
    Annealing walk = new Annealing(numerators, denominators, coarse, seed);
    walk.anneal(steps, Math.scalb(0.1, (int) (seed % 4)), false);
    if (walk.shapeMiss() < HOPELESS) {
      walk.measure(SampledLimits.of(realization, stage, maxDeviationDb, SampledLimits.FINE));
      walk.anneal(steps / 16, 0.02, false);
    }
    walk.anneal(walk.shapeMiss() < 0 ? steps / 4 : steps / 64, 0.05, true);
    List<QuantizedSection> sections = new ArrayList<>(realization.sections());
    List<QuantizedSection> found = walk.sections(members);
    IntStream.range(0, found.size()).forEach(i -> sections.set(first + i, found.get(i)));
    double missed = Double.isNaN(walk.miss()) ? Double.MAX_VALUE : walk.miss();
    return new Proposal(
        realization.withSections(sections), Math.max(miss, missed), adders + walk.adders());
  }
}
