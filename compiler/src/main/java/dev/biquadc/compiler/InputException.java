package dev.biquadc.compiler;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Bad input, or a file that cannot be read or written. It carries every error that was found. */
public final class InputException extends RuntimeException {
  private static final int SHOWN_PER_SOURCE = 20;

  private final List<Diagnostic> diagnostics;

  /** Several errors, in the order in which to show them. */
  public InputException(List<Diagnostic> diagnostics) {
    super(abridge(diagnostics).stream().map(Diagnostic::toString).collect(joining("\n")));
    this.diagnostics = List.copyOf(diagnostics);
  }

  /** One error in a file as a whole. */
  public InputException(Path file, String message, String hint) {
    this(file, 0, message, hint);
  }

  /** One error in an option or an argument, such as {@code --format}. */
  public InputException(String option, String message, String hint) {
    this(List.of(new Diagnostic(option, 0, message, hint)));
  }

  /** One error on a line of a file. */
  public InputException(Path file, long line, String message, String hint) {
    this(List.of(new Diagnostic(file.toString(), line, message, hint)));
  }

  /** The errors; never empty. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  /** The errors to show a user: the first 20 of each source, and then a count of the rest. */
  public List<Diagnostic> abridged() {
    return abridge(diagnostics);
  }

  private static List<Diagnostic> abridge(List<Diagnostic> all) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    List<Diagnostic> shown = new ArrayList<>();
    for (Diagnostic error : all) {
      if (counts.merge(error.source(), 1, Integer::sum) <= SHOWN_PER_SOURCE) {
        shown.add(error);
      }
    }
    counts.forEach(
        (source, count) -> {
          int more = count - SHOWN_PER_SOURCE;
          if (more > 0) {
            String message =
                more
                    + (more == 1 ? " more error is" : " more errors are")
                    + " not shown, of "
                    + count;
            shown.add(new Diagnostic(source, 0, message, "is it the right file?"));
          }
        });
    return List.copyOf(shown);
  }
}
