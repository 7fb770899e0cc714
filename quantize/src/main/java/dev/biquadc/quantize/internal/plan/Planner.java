package dev.biquadc.quantize.internal.plan;

import dev.biquadc.core.Design;
import dev.biquadc.core.Margin;
import dev.biquadc.core.SpecificationException;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.internal.coefficients.GainStaging;
import dev.biquadc.quantize.internal.coefficients.WordLengths;
import dev.biquadc.quantize.internal.structure.Realization;
import dev.biquadc.quantize.internal.structure.SectionStructure;
import dev.biquadc.quantize.spi.CostModel;
import dev.biquadc.quantize.spi.Processor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Tries word lengths until the promise is kept, and takes the cheapest way to keep it. */
public final class Planner {
  /** With no limit on the error, a cheaper way may have this many times the least bound. */
  private static final double TOLERATED = 2;

  private final Arithmetic arithmetic;
  private final List<GainStaging> layouts = new ArrayList<>();
  private final IntegerSearch integers;
  private final WordLengthChoices choices;

  /** The effort of the proofs so far. Past the most that one may take, nothing more is tried. */
  private double spent;

  private final Consumer<String> progress;

  private final Design design;
  private final Function<Arithmetic, SectionStructure> structures;

  /** A planner that builds with the structure that {@code structures} gives for an arithmetic. */
  public Planner(
      Design design,
      Arithmetic arithmetic,
      Function<Arithmetic, SectionStructure> structures,
      Consumer<String> progress) {
    this.design = design;
    this.structures = structures;
    SectionStructure structure = structures.apply(arithmetic);
    this.arithmetic = arithmetic;
    this.progress = progress;
    requireModerate(design);
    Design target = arithmetic.optimize() ? GainStaging.withMargin(design, Margin.EVEN) : design;
    layouts.add(GainStaging.asGiven(target, arithmetic, structure));
    if (arithmetic.optimize()) {
      layouts.get(0).rearranged().ifPresent(layout -> layouts.add(0, layout));
    }
    integers =
        new IntegerSearch(
            layouts.get(0),
            () -> GainStaging.asGiven(design, arithmetic, structure),
            arithmetic,
            progress);
    choices = WordLengthChoices.of(arithmetic);
  }

  /** The best way to compute the design: one that passes the check, if any was found. */
  public Candidate plan() {
    Candidate best = choose();
    return best.passes() ? best : new TestedFixes(this::passing).of(design, best);
  }

  private Optional<Candidate> passing(Design other, Arithmetic otherArithmetic) {
    try {
      return Optional.of(new Planner(other, otherArithmetic, structures, progress).choose())
          .filter(Candidate::passes);
    } catch (SpecificationException e) {
      return Optional.empty();
    }
  }

  /** Scaling multiplies the sections' gains together, which must stay far inside a double. */
  private static void requireModerate(Design design) {
    double decades =
        Arrays.stream(design.cascade().rows())
            .mapToDouble(
                row -> StrictMath.log10(Arrays.stream(row).map(Math::abs).max().orElseThrow()))
            .sum();
    if (decades > 100) {
      throw new SpecificationException(
          "sos",
          "the sections' largest coefficients multiply to over 1e100",
          "check the values and their exponents");
    }
  }

  IntegerSearch integers() {
    return integers;
  }

  Candidate choose() {
    if (arithmetic.format().isFloat()) {
      return FloatPlanner.choose(layouts.get(layouts.size() - 1), arithmetic);
    }
    if (arithmetic.format().isCmsis()) {
      return new CmsisPlanner(arithmetic, layouts, integers).choose();
    }
    if (arithmetic.coefficientBits().fewest()) {
      for (Map.Entry<Integer, Realization> entry : integers.fewest().entrySet()) {
        Optional<Candidate> built = best(states(integers.words(entry.getKey()), entry.getValue()));
        if (built.filter(Candidate::passes).isPresent()) {
          return built.get();
        }
      }
    }
    List<Candidate> tried = rounded();
    if (tried.stream().anyMatch(c -> c.passes() && !Scaler.isCostly(c.realization()))) {
      tried.addAll(thrifty());
    }
    if (tried.isEmpty()) {
      WordLengths words = integers.words(choices.preferred().get(0).coefficientBits());
      tried = states(words, integers.search(words));
    }
    return best(tried).orElseGet(() -> build(layouts.get(0), choices.preferred().get(0)));
  }

  /** The ways that need no search. A datapath is built only for coefficients that deserve one. */
  private List<Candidate> rounded() {
    List<Candidate> tried = new ArrayList<>();
    for (WordLengths words :
        Stream.concat(choices.preferred().stream(), choices.reserve().stream()).toList()) {
      for (GainStaging layout : layouts) {
        Realization realization = round(layout, words);
        boolean optional = !choices.preferred().contains(words) || Scaler.isCostly(realization);
        boolean known =
            tried.stream()
                .anyMatch(
                    c ->
                        c.words().stateBits() == words.stateBits()
                            && c.realization().equals(realization));
        if (!known
            && spent < Scaler.MAX_EFFORT
            && !(optional && tried.stream().anyMatch(Candidate::passes))
            && integers.passes(realization)) {
          tried.add(build(layout, words));
        }
      }
    }
    return tried;
  }

  /** For each ladder, the first rung whose coefficients meet the specification. */
  private List<Candidate> thrifty() {
    List<Candidate> tried = new ArrayList<>();
    for (List<WordLengths> ladder : choices.ladders()) {
      for (GainStaging layout : layouts) {
        ladder.stream()
            .filter(words -> integers.passes(round(layout, words)))
            .findFirst()
            .flatMap(words -> fit(words, round(layout, words)))
            .ifPresent(tried::add);
      }
    }
    return tried;
  }

  /** The same integers with one width of state after another, until one passes. */
  private List<Candidate> states(WordLengths words, Realization realization) {
    List<Candidate> tried = new ArrayList<>();
    for (int bits : choices.stateBits()) {
      boolean done = tried.stream().anyMatch(c -> c.passes() || !c.conformance().meetsSpec());
      if (!done && (tried.isEmpty() || spent < Scaler.MAX_EFFORT)) {
        fit(words.withState(bits), realization).ifPresent(tried::add);
      }
    }
    return tried;
  }

  private Optional<Candidate> best(List<Candidate> tried) {
    List<Candidate> passing = tried.stream().filter(Candidate::passes).toList();
    if (passing.isEmpty()) {
      return tried.stream().min(Comparator.comparingDouble(c -> c.fit().errorLsb()));
    }
    Comparator<Candidate> cheapest =
        Comparator.comparingDouble(
            c -> CostModel.instructions(c.fit().datapath(), Processor.of(arithmetic.cpu())));
    if (arithmetic.stateBits().fewest()) {
      return passing.stream()
          .map(this::narrowest)
          .min(
              Comparator.comparingInt((Candidate c) -> c.fit().datapath().stateBits())
                  .thenComparing(cheapest));
    }
    double least = passing.stream().mapToDouble(c -> c.fit().errorLsb()).min().orElseThrow();
    double allowed = Math.max(RoundingPlanner.goalLsb(arithmetic), TOLERATED * least);
    return passing.stream().filter(c -> c.fit().errorLsb() <= allowed).min(cheapest);
  }

  /** Bisects on the width of the states. With no limit on the error, the usual goal stands in. */
  private Candidate narrowest(Candidate wide) {
    double allowed = Math.max(RoundingPlanner.goalLsb(arithmetic), wide.fit().errorLsb());
    Candidate best = wide;
    for (int failed = 1; best.words().stateBits() > failed + 1 && spent < 4 * Scaler.MAX_EFFORT; ) {
      int bits = (failed + best.words().stateBits()) / 2;
      Optional<Candidate> narrower =
          fit(wide.words().withState(bits), wide.realization())
              .filter(c -> c.passes() && c.fit().errorLsb() <= allowed);
      best = narrower.orElse(best);
      failed = narrower.isPresent() ? failed : bits;
    }
    return best;
  }

  private Optional<Candidate> fit(WordLengths words, Realization realization) {
    progress.accept("proving " + words.stateBits() + "-bit states");
    spent += Scaler.settlesTooSlowly(realization) ? 0 : Scaler.effort(realization);
    ScaledCircuit fit = new RoundingPlanner(realization, arithmetic).fit(words.stateBits());
    return fit.isBuilt()
        ? Optional.of(new Candidate(words, integers.conformance(fit), fit))
        : Optional.empty();
  }

  /** Where a sum comes out wider than any target computes, the coefficients give up bits. */
  private Candidate build(GainStaging layout, WordLengths wanted) {
    for (int bits = wanted.accumulatorBits(); bits > wanted.stateBits() - 32; bits -= 2) {
      WordLengths words = wanted.withAccumulator(bits);
      Optional<Candidate> built = fit(words, round(layout, words));
      if (built.isPresent()) {
        return built.get();
      }
    }
    throw new SpecificationException(
        "state_bits",
        "the filter's gains are too far from 1 for sums of " + WordLengths.WIDEST + " bits",
        "bring its gain nearer to 1, or use fewer state_bits");
  }

  private Realization round(GainStaging layout, WordLengths words) {
    return arithmetic.optimize() ? layout.round(words) : layout.plain(words);
  }
}
