package dev.biquadc.compiler;

import java.nio.file.Path;

/**
 * Something wrong with, or worth knowing about, what the user gave us.
 *
 * @param source a file as the user named it, or an option such as {@code --set design.q=0}
 * @param line counted from 1; 0 where the source has no lines or the whole of it is meant
 * @param message what is wrong, with the offending value
 * @param hint the fix; empty where there is nothing to add
 */
public record Diagnostic(String source, long line, String message, String hint) {

  /** About a file as a whole. */
  public static Diagnostic of(Path file, String message, String hint) {
    return new Diagnostic(file.toString(), 0, message, hint);
  }

  /** The place as editors read it: {@code voice.toml:7}. */
  public String location() {
    return line > 0 ? source + ":" + line : source;
  }

  @Override
  public String toString() {
    return location() + ": " + message + (hint.isEmpty() ? "" : " (" + hint + ")");
  }
}
