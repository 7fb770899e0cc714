package dev.biquadc.compiler.internal.filterfile;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a frequency: a number of Hz, or a string such as "3.4 kHz", "3,4 kHz" or "48k". */
final class Frequency {
  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "\\h*([-+]?(?:\\d+(?:[.,]\\d*)?|\\.\\d+)(?:[eE][-+]?\\d{1,3})?)\\h*([kKMmG]?)(?i:hz)?\\h*");

  /** A decimal comma or a thousands separator: nothing tells which. */
  private static final Pattern AMBIGUOUS = Pattern.compile("\\h*[1-9]\\d{0,2},\\d{3}(?!\\d).*");

  private Frequency() {}

  static double hertz(Object value) {
    if (value instanceof Number) {
      return ValueType.finite(value);
    }
    Matcher parts =
        WITH_UNIT.matcher(
            value instanceof String text && text.length() < 100
                ? text.replaceAll("(?<=\\d)\\h(?=\\d{3}(?!\\d))", "")
                : "");
    if (!parts.matches() || AMBIGUOUS.matcher(value.toString()).matches()) {
      throw new BadValue(
          value instanceof String text && text.contains(",")
              ? "write a decimal point and no thousands separator, as in \"3.4 kHz\";"
                  + " a pair is [300, 3400]"
              : "give a number of Hz, or a string such as \"3.4 kHz\"");
    }
    String prefix = parts.group(2);
    if (prefix.equals("m") && !value.toString().contains("mHz")) {
      throw new BadValue("write MHz for megahertz or mHz for millihertz");
    }
    int power =
        switch (prefix) {
          case "m" -> -3;
          case "k", "K" -> 3;
          case "M" -> 6;
          case "G" -> 9;
          default -> 0;
        };
    // Scaled in decimal, so that "1.001 kHz" is the very same double as 1001.
    return ValueType.finite(
        new BigDecimal(parts.group(1).replace(',', '.')).scaleByPowerOfTen(power).doubleValue());
  }
}
