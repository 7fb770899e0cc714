package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.core.Coefficients;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What a coefficient file says.
 *
 * @param sampleRateHz if the file states one
 */
public record Imported(Layout layout, Coefficients coefficients, OptionalDouble sampleRateHz) {
  static Imported sections(Layout layout, List<double[]> rows) {
    return new Imported(
        layout, Coefficients.ofSections(rows.toArray(double[][]::new)), OptionalDouble.empty());
  }

  static Imported polynomials(Layout layout, double[] b, double[] a) {
    return new Imported(layout, Coefficients.ofPolynomials(b, a), OptionalDouble.empty());
  }

  Imported at(OptionalDouble rateHz) {
    return new Imported(layout, coefficients, rateHz);
  }
}
