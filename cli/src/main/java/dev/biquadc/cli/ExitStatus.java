package dev.biquadc.cli;

/** What the process returns. Scripts and builds rely on these numbers. */
final class ExitStatus {
  static final int OK = 0;
  static final int CHECK_FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int INTERNAL_ERROR = 3;

  private ExitStatus() {}
}
