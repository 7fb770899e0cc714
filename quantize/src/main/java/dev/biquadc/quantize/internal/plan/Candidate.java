package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.internal.coefficients.Realization;
import dev.biquadc.quantize.internal.coefficients.Words;

/** One complete way to compute a filter. */
public record Candidate(Words words, Conformance conformance, Fit fit) {
  public Realization realization() {
    return fit.blueprint().realization();
  }

  /** Whether it keeps every promise that its arithmetic makes. */
  boolean passes() {
    return Examination.of(this).stream().noneMatch(f -> f.severity() == Finding.Severity.ERROR);
  }
}
