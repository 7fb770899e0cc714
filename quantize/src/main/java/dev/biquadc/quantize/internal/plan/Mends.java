package dev.biquadc.quantize.internal.plan;

import dev.biquadc.core.Design;
import dev.biquadc.core.SpecificationException;
import dev.biquadc.core.Stage;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Width;
import dev.biquadc.quantize.datapath.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;

/** For a filter that fails at a width that the user pinned, finds settings that pass. */
final class Mends {
  private static final int MAX_EXTRA_ORDER = 2;

  /** With a pole nearer to the circle, the trials would take minutes. */
  private static final double SLOWEST = 5e-7;

  private Mends() {}

  /** The candidate with its mends; or one that passes, if that turns out to fit the widths. */
  static Candidate of(Design design, Candidate failed, Consumer<String> progress) {
    Arithmetic given = failed.fit().blueprint().arithmetic();
    if (design.cascade().sections().stream()
        .anyMatch(section -> section.poleRadius() > 1 - SLOWEST)) {
      return failed;
    }
    Function<Arithmetic, Optional<Candidate>> trial = other -> passing(design, other, progress);
    OptionalInt pinned = given.coefficientBits().pinned();
    List<String> mends = new ArrayList<>();
    if (given.format() != Arithmetic.Format.FIXED) {
      mends.addAll(otherFormats(given, trial));
    } else if (!failed.conformance().meetsSpec() && pinned.isPresent()) {
      Arithmetic.Builder wider = given.toBuilder().coefficientBits(Width.MIN);
      Optional<Candidate> found = trial.apply(wider.build());
      if (found
          .filter(c -> given.optimize() && c.realization().coefficientBits() <= pinned.getAsInt())
          .isPresent()) {
        return found.get();
      }
      found.ifPresent(
          c -> mends.add("coefficient_bits = " + c.words().coefficientBits() + " passes"));
      if (found.isEmpty() && given.stateBits().pinned().isPresent()) {
        trial
            .apply(wider.stateBits(Width.MIN).build())
            .ifPresent(
                c ->
                    mends.add(
                        "coefficient_bits = "
                            + c.words().coefficientBits()
                            + " with "
                            + states(c)));
      }
      higherOrder(design, given, progress).ifPresent(mends::add);
    } else if (given.stateBits().pinned().isPresent()) {
      trial
          .apply(given.toBuilder().stateBits(Width.MIN).build())
          .ifPresent(c -> mends.add(states(c)));
    }
    if (!given.optimize() && trial.apply(given.toBuilder().optimize(true).build()).isPresent()) {
      mends.add("optimize = true passes");
    }
    return failed.withMends(mends);
  }

  private static List<String> otherFormats(
      Arithmetic given, Function<Arithmetic, Optional<Candidate>> trial) {
    Map<String, Arithmetic.Format> others = new LinkedHashMap<>();
    if (given.format() == Arithmetic.Format.CMSIS_Q15) {
      others.put("cmsis-q31", Arithmetic.Format.CMSIS_Q31);
    } else if (given.format().numbers() == Numbers.FLOAT32) {
      others.put("float64", Arithmetic.Format.FLOAT64);
    }
    others.put("fixed", Arithmetic.Format.FIXED);
    Arithmetic.Builder plain =
        Arithmetic.builder().optimize(given.optimize()).maxDeviationDb(given.maxDeviationDb());
    others.values().removeIf(format -> trial.apply(plain.format(format).build()).isEmpty());
    return others.keySet().stream().map(word -> "format = \"" + word + "\" passes").toList();
  }

  private static String states(Candidate candidate) {
    return "state_bits = " + candidate.words().stateBits() + " passes";
  }

  private static Optional<String> higherOrder(
      Design design, Arithmetic arithmetic, Consumer<String> progress) {
    if (design.stages().size() > 1) {
      return Optional.empty();
    }
    for (int extra = 1; extra <= MAX_EXTRA_ORDER; extra++) {
      Optional<Stage> higher = design.stages().get(0).withExtraOrder(extra);
      if (higher
          .flatMap(
              stage ->
                  passing(new Design(design.sampleRateHz(), List.of(stage)), arithmetic, progress))
          .isPresent()) {
        int order = higher.orElseThrow().orderEstimate().orElseThrow().order();
        return Optional.of("order = " + order + " passes at this width");
      }
    }
    return Optional.empty();
  }

  private static Optional<Candidate> passing(
      Design design, Arithmetic arithmetic, Consumer<String> progress) {
    try {
      return Optional.of(new Planner(design, arithmetic, progress).choose())
          .filter(Candidate::passes);
    } catch (SpecificationException e) {
      return Optional.empty();
    }
  }
}
