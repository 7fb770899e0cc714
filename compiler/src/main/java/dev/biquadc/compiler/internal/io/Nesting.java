package dev.biquadc.compiler.internal.io;

import dev.biquadc.compiler.InputException;
import java.nio.file.Path;

/** Refuses brackets so deep that a recursive parser would run out of stack. */
public final class Nesting {
  /** A list of complex roots in an inline table is three deep. */
  public static final int MAX_DEPTH = 32;

  private Nesting() {}

  /** The line on which brackets first go too deep; 0 if they never do. */
  public static long tooDeep(String text) {
    long line = 1;
    int depth = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      line += c == '\n' ? 1 : 0;
      depth = Math.max(0, depth + (c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0));
      if (depth > MAX_DEPTH) {
        return line;
      }
    }
    return 0;
  }

  /** Throws an {@link InputException} on that line. */
  public static void requireShallow(Path file, String text) {
    long line = tooDeep(text);
    if (line > 0) {
      throw new InputException(
          file,
          line,
          "brackets are nested more than " + MAX_DEPTH + " deep",
          "is it the right file?");
    }
  }
}
