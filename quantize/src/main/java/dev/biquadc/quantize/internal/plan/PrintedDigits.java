package dev.biquadc.quantize.internal.plan;

import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Stage;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * A denominator that was typed or exported with few digits.
 *
 * @param a from its leading coefficient on
 * @param digits the most significant digits that any of them has
 */
record PrintedDigits(List<Double> a, int digits) {
  /** Fewer digits are a choice, as in 1 - 0.9/z; more are all that a pole can use. */
  private static final int FEWEST = 3;

  private static final int MOST = 12;

  /** The denominators of a stage that the user gave and that look cut short. */
  static List<PrintedDigits> of(Stage stage) {
    if (!(stage.specification() instanceof Coefficients given)) {
      return List.of();
    }
    Stream<List<Double>> denominators =
        given.polynomials().isPresent()
            ? Stream.of(given.polynomials().orElseThrow().a())
            : stage.cascade().sections().stream().map(s -> List.of(1.0, s.a1(), s.a2()));
    return denominators
        .filter(a -> a.stream().anyMatch(value -> !isBinaryFraction(value)))
        .map(a -> new PrintedDigits(a, a.stream().mapToInt(PrintedDigits::count).max().orElse(0)))
        .filter(printed -> printed.digits >= FEWEST && printed.digits <= MOST)
        .toList();
  }

  /** Such a value came from a table of integers, and is exact. */
  private static boolean isBinaryFraction(double value) {
    return Math.scalb(value, 31) % 1 == 0 && Math.abs(value) < 0x1p12;
  }

  private static int count(double value) {
    int digits = 1;
    while (new BigDecimal(value).round(new MathContext(digits)).doubleValue() != value) {
      digits++;
    }
    return digits;
  }

  /**
   * What the lost digits can add to the denominator at a frequency, over its size there. From 1 on,
   * they can carry a pole across the unit circle.
   */
  double doubt(double omega) {
    Complex size = Complex.ZERO;
    double lost = 0;
    for (int k = 0; k < a.size(); k++) {
      double value = a.get(k);
      size =
          size.add(
              new Complex(StrictMath.cos(k * omega), StrictMath.sin(k * omega)).multiply(value));
      if (k > 0 && value != 0) {
        lost += StrictMath.pow(10, Math.floor(StrictMath.log10(Math.abs(value))) + 1 - digits) / 2;
      }
    }
    return lost / size.abs();
  }
}
