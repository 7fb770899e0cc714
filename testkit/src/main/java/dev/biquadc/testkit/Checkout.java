package dev.biquadc.testkit;

import java.nio.file.Path;

/** The checkout that the tests run in. */
public final class Checkout {
  private Checkout() {}

  /** A file of the checkout, given relative to its root. */
  public static Path file(String relative) {
    return Path.of(System.getProperty("biquadc.root", "..")).toAbsolutePath().resolve(relative);
  }
}
