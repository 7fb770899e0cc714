package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.internal.coefficients.Realization;
import dev.biquadc.quantize.internal.coefficients.Words;
import java.util.List;

/**
 * One complete way to compute a filter.
 *
 * @param mends if it fails, settings that were tried and pass
 */
public record Candidate(Words words, Conformance conformance, Fit fit, List<String> mends) {
  Candidate(Words words, Conformance conformance, Fit fit) {
    this(words, conformance, fit, List.of());
  }

  Candidate withMends(List<String> others) {
    return new Candidate(words, conformance, fit, others);
  }

  public Realization realization() {
    return fit.blueprint().realization();
  }

  /** Whether it keeps every promise that its arithmetic makes. */
  boolean passes() {
    return conformance.meetsSpec()
        && Examination.of(this).stream().noneMatch(f -> f.severity() == Finding.Severity.ERROR);
  }
}
