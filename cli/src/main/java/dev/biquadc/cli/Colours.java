package dev.biquadc.cli;

import java.util.Map;
import java.util.regex.Pattern;

/** Colours the words of a verdict that matter, once it has been laid out. */
final class Colours {
  private static final Pattern WORD =
      Pattern.compile(
          "(?m)(?<=: )(?:PASS|FAIL)\\b|(?<=^  )(?:proved|FAILED|unproved)\\b|^(?:error|warning)(?= \\[)");

  private Colours() {}

  /** Only on a terminal that can show it, and never where NO_COLOR is set to anything. */
  static boolean wanted(boolean onTerminal, Map<String, String> environment) {
    return onTerminal
        && environment.getOrDefault("NO_COLOR", "").isEmpty()
        && !"dumb".equals(environment.get("TERM"));
  }

  static String apply(String verdict) {
    return WORD.matcher(verdict).replaceAll(word -> "\033[" + code(word.group()) + "m$0\033[0m");
  }

  private static int code(String word) {
    return switch (word) {
      case "PASS", "proved" -> 32;
      case "unproved", "warning" -> 33;
      default -> 31;
    };
  }
}
