package dev.biquadc.compiler.internal.io;

import java.util.Locale;

/** A user's text, made fit to stand in a one-line message. */
public final class Excerpt {
  private static final int MAX_CHARS = 60;

  private Excerpt() {}

  /** The text cut short, with anything that cannot be seen spelled out as its code point. */
  public static String of(CharSequence text) {
    StringBuilder shown = new StringBuilder();
    text.codePoints()
        .limit(MAX_CHARS)
        .forEach(
            c -> {
              if (isInvisible(c)) {
                shown.append(String.format(Locale.ROOT, "<U+%04X>", c));
              } else {
                shown.appendCodePoint(c);
              }
            });
    return text.codePoints().count() > MAX_CHARS ? shown + "..." : shown.toString();
  }

  /** The same in double quotes. */
  public static String quoted(CharSequence text) {
    return '"' + of(text) + '"';
  }

  private static boolean isInvisible(int c) {
    return Character.isISOControl(c)
        || Character.getType(c) == Character.FORMAT
        || (c != ' ' && Character.isSpaceChar(c));
  }
}
