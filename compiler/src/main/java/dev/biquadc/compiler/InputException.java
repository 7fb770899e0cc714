package dev.biquadc.compiler;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;

/** Bad input, or a file that cannot be read or written. It carries every error that was found. */
public final class InputException extends RuntimeException {
  private final List<Diagnostic> diagnostics;

  /** Several errors, in the order in which to show them. */
  public InputException(List<Diagnostic> diagnostics) {
    super(diagnostics.stream().map(Diagnostic::toString).collect(joining("\n")));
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
}
