package dev.biquadc.core.spi;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Numbers as people read them, the same in every locale. */
public final class NumberText {
  /** Any decimal of this many digits survives the trip through a double. */
  private static final int TYPED_DIGITS = 15;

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

  /** As a user would have typed it in a filter file, where inf and nan are numbers too. */
  public static String typed(double value) {
    return typed(value, TYPED_DIGITS);
  }

  /** In a filter file's notation, to this many digits. */
  public static String typed(double value, int digits) {
    return literal(value, new MathContext(digits), "nan");
  }

  /** The typed values with a separator, or "?" for none. */
  public static String join(List<Double> values, String separator) {
    return values.isEmpty()
        ? "?"
        : values.stream().map(NumberText::typed).collect(Collectors.joining(separator));
  }

  /** One value bare, and any other number of them in brackets, as in a filter file. */
  public static String list(List<Double> values) {
    return values.size() == 1 ? typed(values.get(0)) : "[" + join(values, ", ") + "]";
  }

  /** For a table of results: as {@link #typed}, with a dash where there is no number. */
  public static String figure(double value, int digits) {
    return literal(value, new MathContext(digits), "-");
  }

  /** A figure of three digits, rounded up so that what is printed is still a bound. */
  public static String bound(double value) {
    return literal(value, new MathContext(3, RoundingMode.CEILING), "-");
  }

  /** Enough digits to read back as the same double. Double.toString changed in Java 19. */
  public static String exact(double value) {
    for (int digits = TYPED_DIGITS; digits < 17; digits++) {
      String text = figure(value, digits);
      if (!Double.isFinite(value) || Double.parseDouble(text) == value) {
        return text;
      }
    }
    return figure(value, 17);
  }

  /** Six decimals, or as many more as show that the radius is not 1. */
  public static String radius(double radius) {
    double gap = Math.abs(1 - radius);
    int decimals = gap > 0 && gap < 1e-4 ? 2 - (int) Math.floor(StrictMath.log10(gap)) : 6;
    return String.format(Locale.ROOT, "%." + decimals + "f", radius);
  }

  /** A count with its noun, such as "2 sections". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** For a sentence. It rounds the shortest decimal, so that a bound of 0.1 stays 0.1. */
  private static String text(double value, MathContext context) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "undefined" : value > 0 ? "infinite" : "-infinite";
    }
    return notation(BigDecimal.valueOf(value).round(context), Math.abs(value), 1e12);
  }

  /** It rounds the exact binary value, which is the same in every Java version. */
  private static String literal(double value, MathContext context, String notANumber) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? notANumber : value > 0 ? "inf" : "-inf";
    }
    return notation(new BigDecimal(value).round(context), Math.abs(value), 1e15);
  }

  private static String notation(BigDecimal rounded, double size, double plainBelow) {
    BigDecimal digits = rounded.stripTrailingZeros();
    return size >= 1e-6 && size < plainBelow
        ? digits.toPlainString()
        : digits.toString().replace('E', 'e');
  }
}
