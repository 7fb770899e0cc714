package dev.biquadc.compiler.internal.signal;

import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Excerpt;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Reads a sample written as an integer code. Anything with a point or a comma is refused: "1.000"
 * may be full scale, the code 1 or the code 1000.
 */
record CodeParser(Path file, SampleCodes codes) {
  private static final char MINUS_SIGN = 0x2212;
  private static final char EN_DASH = 0x2013;
  private static final long BEYOND_ANY_CODE = 1L << 40;
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
  private static final Pattern REAL = Pattern.compile("\\D?[\\d.,]*\\d[.,]?([eE][-+]?\\d+)?");

  /** The sample as a fraction of full scale. Allocates nothing unless it fails. */
  double parse(CharSequence text, long line) {
    int end = text.length();
    while (end > 0 && isSpace(text.charAt(end - 1))) {
      end--;
    }
    int start = firstVisible(text);
    if (start >= end) {
      throw new InputException(file, line, "a sample is missing", "fill in the empty cell");
    }
    if (codes.real()) {
      return real(text.subSequence(start, end).toString(), line);
    }
    char sign = text.charAt(start);
    boolean negative = sign == '-' || sign == MINUS_SIGN || sign == EN_DASH;
    int firstDigit = (negative || sign == '+') && start + 1 < end ? start + 1 : start;
    long magnitude = 0;
    for (int i = firstDigit; i < end; i++) {
      int digit = text.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        throw notAnInteger(text.subSequence(start, end), line);
      }
      magnitude = Math.min(BEYOND_ANY_CODE, magnitude * 10 + digit);
    }
    long code = negative ? -magnitude : magnitude;
    if (code < codes.min() || code > codes.max()) {
      throw new InputException(
          file,
          line,
          Excerpt.of(text.subSequence(start, end)) + " is outside the input's range, " + range(),
          "scale the signal, or set input_bits and input_unsigned in [arithmetic] to match it");
    }
    return codes.toFraction(code);
  }

  private double real(String text, long line) {
    String plain = text.replace(MINUS_SIGN, '-').replace(EN_DASH, '-');
    double value = DECIMAL.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    if (!Double.isFinite(codes.bits() == Float.SIZE ? (float) value : value)) {
      throw new InputException(
          file,
          line,
          Excerpt.quoted(text) + " is not a number that the filter's format holds",
          "write each sample with a decimal point, such as -0.25");
    }
    return value;
  }

  /** Where the text starts once space is passed over; its length if it is blank. */
  static int firstVisible(CharSequence text) {
    int start = 0;
    while (start < text.length() && isSpace(text.charAt(start))) {
      start++;
    }
    return start;
  }

  static boolean isBlank(CharSequence text) {
    return firstVisible(text) == text.length();
  }

  static boolean isComment(CharSequence text) {
    int start = firstVisible(text);
    // "#N/A" and "#DIV/0!" are a spreadsheet's missing values; dropping one would shift the rest.
    return start < text.length()
        && text.charAt(start) == '#'
        && !text.toString().strip().matches("#+[A-Z/0]+[!?]?|#{4,}");
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || (c > '~' && Character.isSpaceChar(c));
  }

  private InputException notAnInteger(CharSequence text, long line) {
    String hint =
        REAL.matcher(text).matches()
            ? "samples are integer codes from "
                + range()
                + ", with no decimals or separators; scale real values and round them"
            : "write each sample as an integer from " + range() + "; start a comment with #";
    return new InputException(file, line, Excerpt.quoted(text) + " is not an integer", hint);
  }

  private String range() {
    return codes.min() + " to " + codes.max();
  }
}
