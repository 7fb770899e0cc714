package dev.biquadc.cli;

import java.util.function.DoubleConsumer;

/** A percentage that rewrites itself on a terminal and is gone when the work ends. */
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
    if (!visible) {
      return;
    }
    String text = label + " " + (int) (100 * fraction) + "%";
    if (!text.equals(shown)) {
      shown = text;
      terminal.tell("\r" + text);
    }
  }

  @Override
  public void close() {
    if (!shown.isEmpty()) {
      terminal.tell("\r" + " ".repeat(shown.length()) + "\r");
    }
  }
}
