package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.core.Cascade;
import dev.biquadc.core.Coefficients;
import dev.biquadc.quantize.Finding;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What a coefficient file says.
 *
 * @param sampleRateHz if the file states one
 * @param source the tables that were read, where the file has several; otherwise empty
 * @param assumptions warnings of what the file left open
 */
public record Imported(
    CoefficientLayout layout,
    Coefficients coefficients,
    OptionalDouble sampleRateHz,
    String source,
    List<Finding> assumptions) {
  private static final int MOST_ASSUMPTIONS = 8;

  static Imported of(CoefficientLayout layout, Coefficients coefficients) {
    return new Imported(layout, coefficients, OptionalDouble.empty(), "", List.of());
  }

  static Imported sections(CoefficientLayout layout, List<double[]> rows) {
    return of(layout, Coefficients.ofSections(rows.toArray(double[][]::new)));
  }

  static Imported polynomials(CoefficientLayout layout, double[] b, double[] a) {
    return of(layout, Coefficients.ofPolynomials(b, a));
  }

  static Imported inSeries(List<Imported> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    return sections(
            parts.get(0).layout,
            parts.stream().flatMap(part -> Arrays.stream(part.cascade().rows())).toList())
        .assuming(parts.stream().flatMap(part -> part.assumptions.stream()).toList());
  }

  /** The sections, which do not depend on the sample rate. */
  Cascade cascade() {
    return coefficients.design(1).cascade();
  }

  Imported withGains(double[] gains, SourceLine place) {
    List<double[]> rows = CoefficientRows.withGains(List.of(cascade().rows()), gains, place);
    return new Imported(
        layout, sections(layout, rows).coefficients, sampleRateHz, source, assumptions);
  }

  Imported at(OptionalDouble rateHz) {
    return new Imported(layout, coefficients, rateHz, source, assumptions);
  }

  Imported as(CoefficientLayout other) {
    return new Imported(other, coefficients, sampleRateHz, source, assumptions);
  }

  Imported from(String tables) {
    return new Imported(layout, coefficients, sampleRateHz, tables, assumptions);
  }

  Imported assuming(Finding assumption) {
    return assuming(List.of(assumption));
  }

  Imported assuming(List<Finding> more) {
    return new Imported(
        layout,
        coefficients,
        sampleRateHz,
        source,
        Stream.concat(assumptions.stream(), more.stream()).limit(MOST_ASSUMPTIONS).toList());
  }
}
