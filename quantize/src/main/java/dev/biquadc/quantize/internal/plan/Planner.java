package dev.biquadc.quantize.internal.plan;

import dev.biquadc.core.Design;
import dev.biquadc.core.Margin;
import dev.biquadc.core.SpecificationException;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.internal.coefficients.Layout;
import dev.biquadc.quantize.internal.coefficients.Realization;
import dev.biquadc.quantize.internal.coefficients.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tries word lengths until the promise is kept, and takes the cheapest way to keep it. */
public final class Planner {
  /** With no limit on the error, a cheaper way may have this many times the least bound. */
  private static final double TOLERATED = 2;

  private final Arithmetic arithmetic;
  private final Layout layout;
  private final Map<Realization, Conformance> conformances = new HashMap<>();

  private Planner(Design design, Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
    layout =
        Layout.asGiven(arithmetic.optimize() ? withMargin(design) : design, arithmetic.inputBits());
  }

  /** The best way to compute the design: one that passes the check, if any was found. */
  public static Candidate plan(Design design, Arithmetic arithmetic) {
    return new Planner(design, arithmetic).choose();
  }

  private static Design withMargin(Design design) {
    return new Design(
        design.sampleRateHz(),
        design.stages().stream().map(stage -> stage.withMargin(Margin.EVEN)).toList());
  }

  private Candidate choose() {
    Menu menu =
        Menu.of(
            arithmetic.coefficientBits().pinned(),
            arithmetic.stateBits().pinned(),
            arithmetic.optimize());
    List<Candidate> tried = new ArrayList<>();
    menu.preferred().forEach(words -> conforming(words).ifPresent(tried::add));
    for (Words words : menu.reserve()) {
      if (tried.stream().noneMatch(Candidate::passes)) {
        conforming(words).ifPresent(tried::add);
      }
    }
    List<Candidate> passing = tried.stream().filter(Candidate::passes).toList();
    if (!passing.isEmpty()) {
      return cheapest(passing);
    }
    return tried.stream()
        .min(Comparator.comparingDouble(candidate -> candidate.fit().errorLsb()))
        .orElseGet(() -> build(menu.preferred().get(0)));
  }

  private Candidate cheapest(List<Candidate> passing) {
    double least = passing.stream().mapToDouble(c -> c.fit().errorLsb()).min().orElseThrow();
    double allowed = Math.max(Shaper.goalLsb(arithmetic), TOLERATED * least);
    return passing.stream()
        .filter(candidate -> candidate.fit().errorLsb() <= allowed)
        .min(Comparator.comparingDouble(c -> CostModel.instructions(c.fit().datapath())))
        .orElseThrow();
  }

  /** Builds a datapath only for coefficients that deserve one. */
  private Optional<Candidate> conforming(Words words) {
    return conformance(round(words)).meetsSpec() ? Optional.of(build(words)) : Optional.empty();
  }

  /** Where a sum comes out wider than any target computes, the coefficients give up bits. */
  private Candidate build(Words wanted) {
    for (int bits = wanted.accumulatorBits(); bits > wanted.stateBits() - 32; bits -= 2) {
      Words words = wanted.withAccumulator(bits);
      Realization realization = round(words);
      Fit fit = new Shaper(realization, arithmetic).fit(words.stateBits());
      if (fit.isBuilt()) {
        return new Candidate(words, conformance(realization), fit);
      }
    }
    throw new SpecificationException(
        List.of(
            new SpecificationException.Problem(
                "state_bits",
                "the filter's gains are too far from 1 for sums of " + Words.WIDEST + " bits",
                "bring its gain nearer to 1, or use fewer state_bits")));
  }

  private Realization round(Words words) {
    return arithmetic.optimize() ? layout.round(words) : layout.plain(words);
  }

  private Conformance conformance(Realization realization) {
    return conformances.computeIfAbsent(
        realization, r -> Conformance.of(r, arithmetic.maxDeviationDb()));
  }
}
