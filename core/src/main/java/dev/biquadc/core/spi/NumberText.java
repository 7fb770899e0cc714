package dev.biquadc.core.spi;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as people read them, the same in every locale. */
public final class NumberText {
  private NumberText() {}

  /** Rounded to the nearest, with no trailing zeros. */
  public static String of(double value, int digits) {
    return text(value, new MathContext(digits, RoundingMode.HALF_EVEN));
  }

  /** Rounded away from zero, so that an upper bound stays one. */
  public static String atMost(double value, int digits) {
    return text(value, new MathContext(digits, RoundingMode.UP));
  }

  /** Rounded toward zero, so that a safe level stays one. */
  public static String atLeast(double value, int digits) {
    return text(value, new MathContext(digits, RoundingMode.DOWN));
  }

  private static String text(double value, MathContext context) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "undefined" : value > 0 ? "infinite" : "-infinite";
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(context).stripTrailingZeros();
    boolean plain = value == 0 || (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e12);
    return plain ? rounded.toPlainString() : rounded.toString().toLowerCase(Locale.ROOT);
  }
}
