package dev.biquadc.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as text, the same in every locale and Java version. */
final class Figures {
  private Figures() {}

  /** Enough digits to read back as the same double. Double.toString changed in Java 19. */
  static String exact(double value) {
    for (int digits = 15; digits < 17; digits++) {
      String text = rounded(value, digits);
      if (!Double.isFinite(value) || Double.parseDouble(text) == value) {
        return text;
      }
    }
    return rounded(value, 17);
  }

  static String rounded(double value, int digits) {
    return text(value, new MathContext(digits));
  }

  /** Three digits, rounded up so that what is printed is still a bound. */
  static String bound(double value) {
    return text(value, new MathContext(3, RoundingMode.CEILING));
  }

  /** Six decimals, or as many more as show that the radius is not 1. */
  static String radius(double radius) {
    double gap = Math.abs(1 - radius);
    int decimals = gap > 0 && gap < 1e-4 ? 2 - (int) Math.floor(StrictMath.log10(gap)) : 6;
    return String.format(Locale.ROOT, "%." + decimals + "f", radius);
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static String text(double value, MathContext context) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "-" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal decimal = new BigDecimal(value).round(context).stripTrailingZeros();
    return Math.abs(value) >= 1 && Math.abs(value) < 1e15
        ? decimal.toPlainString()
        : decimal.toString().replace('E', 'e');
  }
}
