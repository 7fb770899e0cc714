package dev.biquadc.quantize.internal.plan;

import dev.biquadc.core.SpecificationException;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.datapath.Rounder;
import dev.biquadc.quantize.internal.analysis.TransferNorms;
import dev.biquadc.quantize.internal.coefficients.GainStaging;
import dev.biquadc.quantize.internal.coefficients.PostShift;
import dev.biquadc.quantize.internal.structure.Blueprint;
import dev.biquadc.quantize.internal.structure.QuantizedSection;
import dev.biquadc.quantize.internal.structure.Realization;
import dev.biquadc.quantize.internal.structure.SectionRounding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Fills CMSIS-DSP's Q15 or Q31 table, and proves what that library's arithmetic does with it. */
final class CmsisPlanner {
  private final Arithmetic arithmetic;
  private final List<GainStaging> layouts;
  private final IntegerSearch integers;
  private final int bits;

  CmsisPlanner(Arithmetic arithmetic, List<GainStaging> layouts, IntegerSearch integers) {
    this.arithmetic = arithmetic;
    this.layouts = layouts;
    this.integers = integers;
    bits = arithmetic.inputBits();
  }

  Candidate choose() {
    List<Candidate> tried = new ArrayList<>(layouts.stream().map(this::rounded).toList());
    if (arithmetic.optimize() && tried.stream().noneMatch(c -> c.conformance().meetsSpec())) {
      Realization found = integers.search(tried.get(0).words());
      PostShift.of(found, bits).ifPresent(shift -> tried.add(candidate(found, shift)));
    }
    return Collections.min(
        tried,
        Comparator.comparing((Candidate c) -> !c.passes())
            .thenComparing(c -> !c.conformance().meetsSpec())
            .thenComparingDouble(
                c -> c.fit().analysis().errorLsb() / c.fit().analysis().safeLevel()));
  }

  private Candidate rounded(GainStaging layout) {
    for (PostShift shift : PostShift.all(bits)) {
      Realization careful =
          arithmetic.optimize() ? layout.round(shift.words()) : layout.plain(shift.words());
      Realization plain =
          new Realization(
              careful.target(),
              false,
              careful.sections().stream()
                  .map(s -> QuantizedSection.of(s.ideal(), s.structure(), shift))
                  .toList());
      for (Realization realization :
          arithmetic.optimize() ? List.of(careful, plain) : List.of(plain)) {
        if (shift.holds(realization)) {
          return candidate(realization, shift);
        }
      }
    }
    throw new SpecificationException(
        "format",
        "a coefficient is too large for CMSIS-DSP's table at any post-shift",
        "lower the gain, or use format = \"fixed\"");
  }

  private Candidate candidate(Realization found, PostShift shift) {
    List<QuantizedSection> table =
        found.sections().stream()
            .map(
                s ->
                    new QuantizedSection(
                        s.ideal(), s.structure(), s.structure().quantize(s.real(), shift)))
            .toList();
    Realization realization = new Realization(found.target(), false, table);
    Blueprint plan =
        new Blueprint(
            realization,
            arithmetic,
            bits,
            bits,
            Collections.nCopies(table.size(), new SectionRounding(Rounder.FLOOR, 0)),
            Map.of(),
            arithmetic.format() == Arithmetic.Format.CMSIS_Q15
                ? Blueprint.Overflow.CLAMP
                : Blueprint.Overflow.WRAP);
    ScaledCircuit scaled = new Scaler(realization, new TransferNorms()).analysed(plan);
    return new Candidate(shift.words(), integers.conformance(scaled), scaled);
  }
}
