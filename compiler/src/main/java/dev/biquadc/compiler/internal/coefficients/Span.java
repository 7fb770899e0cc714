package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Excerpt;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A stretch of a file's text, which knows its line for an error. */
record Span(Path file, String all, int start, int end) {
  /** With C's suffixes and Fortran's exponent. */
  static final String NUMBER = "[-+]?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD][-+]?\\d++)?+[fFlL]?+";

  private static final Pattern PLAIN = Pattern.compile(NUMBER);
  private static final Pattern WORD = Pattern.compile("(?:[-+]\\h++)?[^\\s,;\\[\\](){}]++");

  static Span of(Path file, String text) {
    return new Span(file, text, 0, text.length());
  }

  String text() {
    return all.substring(start, end);
  }

  boolean isBlank() {
    return text().isBlank();
  }

  /** Offsets are into the whole text. */
  Span between(int from, int to) {
    return new Span(file, all, from, to);
  }

  Span group(MatchResult match, int group) {
    return between(match.start(group), match.end(group));
  }

  List<MatchResult> find(String regex) {
    return find(Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.MULTILINE));
  }

  List<MatchResult> find(Pattern pattern) {
    return pattern.matcher(all).region(start, end).results().toList();
  }

  boolean has(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.MULTILINE)
        .matcher(all)
        .region(start, end)
        .find();
  }

  /** With every match turned to spaces, so that lines and offsets stay. */
  Span without(String regex) {
    List<MatchResult> matches = find(regex);
    if (matches.isEmpty()) {
      return this;
    }
    char[] chars = all.toCharArray();
    for (MatchResult match : matches) {
      for (int i = match.start(); i < match.end(); i++) {
        chars[i] = chars[i] == '\n' ? '\n' : ' ';
      }
    }
    return new Span(file, new String(chars), start, end);
  }

  /** The parts between separators that are not blank. */
  List<Span> split(String regex) {
    List<Span> parts = new ArrayList<>();
    int from = start;
    for (MatchResult separator : find(regex)) {
      parts.add(between(from, separator.start()));
      from = separator.end();
    }
    parts.add(between(from, end));
    parts.removeIf(Span::isBlank);
    return parts;
  }

  /** What stands between spaces, commas, semicolons and brackets. */
  List<Span> words() {
    return find(WORD).stream().map(match -> group(match, 0)).toList();
  }

  /** Every word, each of which must be a number. */
  double[] numbers() {
    return words().stream().mapToDouble(word -> word.number(word.text())).toArray();
  }

  static boolean isNumber(String word) {
    return PLAIN.matcher(word).matches();
  }

  /** A word of this span as a finite number. */
  double number(String word) {
    String plain = word.strip().replaceFirst("^([-+])\\h+", "$1");
    double value =
        isNumber(plain)
            ? Double.parseDouble(plain.replaceFirst("[fFlL]$", "").replaceFirst("[dD]", "e"))
            : Double.NaN;
    if (!Double.isFinite(value)) {
      throw error(
          Excerpt.quoted(plain) + " is not a finite number",
          plain.equals("...")
              ? "the print left values out; export all of them"
              : "give each coefficient as a plain number, such as -1.5e-3");
    }
    return value;
  }

  /** The same, where a comma can only be a decimal one. */
  double localNumber(String word) {
    return number(word.replaceFirst("(?<=\\d),(?=\\d)", "."));
  }

  /** An error on the line of the first thing that can be seen here. */
  InputException error(String message, String hint) {
    int first = start + (isBlank() ? 0 : text().length() - text().stripLeading().length());
    return new InputException(
        file, 1 + all.substring(0, first).chars().filter(c -> c == '\n').count(), message, hint);
  }

  /** The error for content that has several meanings. */
  InputException ambiguous(String what, Layout... readings) {
    return error(
        what
            + " can be read in more than one way: "
            + Arrays.stream(readings)
                .map(layout -> layout.word() + " (" + layout.describe() + ")")
                .collect(Collectors.joining("; ")),
        "say which with --layout, or layout = \"...\" in a filter file; wrong signs often still give a stable filter");
  }
}
