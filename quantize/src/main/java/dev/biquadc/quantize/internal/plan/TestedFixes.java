package dev.biquadc.quantize.internal.plan;

import dev.biquadc.core.Design;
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
import java.util.function.BiFunction;
import java.util.function.Function;

/** For a filter that fails at a width that the user pinned, finds settings that pass. */
final class TestedFixes {
  private static final int MAX_EXTRA_ORDER = 2;

  /** With a pole nearer to the circle, the trials would take minutes. */
  private static final double SLOWEST = 5e-7;

  private final BiFunction<Design, Arithmetic, Optional<Candidate>> passing;

  /** It tries each setting with {@code passing}, which gives a candidate only if that passes. */
  TestedFixes(BiFunction<Design, Arithmetic, Optional<Candidate>> passing) {
    this.passing = passing;
  }

  /** The candidate with its fixes; or one that passes, if that turns out to fit the widths. */
  Candidate of(Design design, Candidate failed) {
    Arithmetic given = failed.fit().blueprint().arithmetic();
    if (design.cascade().sections().stream()
        .anyMatch(section -> section.poleRadius() > 1 - SLOWEST)) {
      return failed;
    }
    Function<Arithmetic, Optional<Candidate>> trial = other -> passing.apply(design, other);
    OptionalInt pinned = given.coefficientBits().pinned();
    List<String> fixes = new ArrayList<>();
    if (given.format() != Arithmetic.Format.FIXED) {
      fixes.addAll(otherFormats(given, trial));
    } else if (!failed.conformance().meetsSpec() && pinned.isPresent()) {
      Arithmetic.Builder wider = given.toBuilder().coefficientBits(Width.MIN);
      Optional<Candidate> found = trial.apply(wider.build());
      if (found
          .filter(c -> given.optimize() && c.realization().coefficientBits() <= pinned.getAsInt())
          .isPresent()) {
        return found.get();
      }
      found.ifPresent(
          c -> fixes.add("coefficient_bits = " + c.words().coefficientBits() + " passes"));
      if (found.isEmpty() && given.stateBits().pinned().isPresent()) {
        trial
            .apply(wider.stateBits(Width.MIN).build())
            .ifPresent(
                c ->
                    fixes.add(
                        "coefficient_bits = "
                            + c.words().coefficientBits()
                            + " with "
                            + states(c)));
      }
      higherOrder(design, given).ifPresent(fixes::add);
    } else if (given.stateBits().pinned().isPresent()) {
      trial
          .apply(given.toBuilder().stateBits(Width.MIN).build())
          .ifPresent(c -> fixes.add(states(c)));
    }
    if (!given.optimize() && trial.apply(given.toBuilder().optimize(true).build()).isPresent()) {
      fixes.add("optimize = true passes");
    }
    return failed.withFixes(fixes);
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

  private Optional<String> higherOrder(Design design, Arithmetic arithmetic) {
    if (design.stages().size() > 1) {
      return Optional.empty();
    }
    for (int extra = 1; extra <= MAX_EXTRA_ORDER; extra++) {
      Optional<Stage> higher = design.stages().get(0).withExtraOrder(extra);
      if (higher
          .flatMap(
              stage -> passing.apply(new Design(design.sampleRateHz(), List.of(stage)), arithmetic))
          .isPresent()) {
        int order = higher.orElseThrow().orderEstimate().orElseThrow().order();
        return Optional.of("order = " + order + " passes at this width");
      }
    }
    return Optional.empty();
  }
}
