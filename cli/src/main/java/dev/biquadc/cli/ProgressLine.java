package dev.biquadc.cli;

import java.util.function.DoubleConsumer;

/** A line that rewrites itself on a terminal and is gone when the work ends. */
final class ProgressLine implements DoubleConsumer, AutoCloseable {
  private final Terminal terminal;
  private final String label;
  private final boolean visible;
  private String shown = "";

  ProgressLine(Terminal terminal, String label) {
    this.terminal = terminal;
    this.label = label;
    this.visible = terminal.watched().getAsBoolean();
  }

  @Override
  public void accept(double fraction) {
    show((int) (100 * fraction) + "%");
  }

  /** Replaces the line with the label and these words. */
  void show(String step) {
    String text = label + ": " + step;
    if (visible && !text.equals(shown)) {
      terminal.tell("\r" + text + " ".repeat(Math.max(0, shown.length() - text.length())));
      shown = text;
    }
  }

  @Override
  public void close() {
    if (!shown.isEmpty()) {
      terminal.tell("\r" + " ".repeat(shown.length()) + "\r");
    }
  }
}
