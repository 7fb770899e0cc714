package dev.biquadc.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;

/** Numbers as a user would type them, the same in every locale and Java version. */
final class Decimal {
  /** Any decimal of this many digits survives the trip through a double. */
  private static final int TYPED_DIGITS = 15;

  private Decimal() {}

  static String of(double value) {
    return of(value, TYPED_DIGITS);
  }

  static String of(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    boolean plain = Math.abs(value) < 1e15 && Math.abs(value) >= 1e-6;
    return plain ? rounded.toPlainString() : rounded.toString().replace('E', 'e');
  }

  /** The values with a separator, or "?" for none. */
  static String join(List<Double> values, String separator) {
    return values.isEmpty()
        ? "?"
        : values.stream().map(Decimal::of).collect(Collectors.joining(separator));
  }

  /** One value bare, and any other number of them in brackets, as in a filter file. */
  static String list(List<Double> values) {
    return values.size() == 1 ? of(values.get(0)) : "[" + join(values, ", ") + "]";
  }
}
