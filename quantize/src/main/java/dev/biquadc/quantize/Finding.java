package dev.biquadc.quantize;

/**
 * One thing that the check found.
 *
 * @param code a stable name such as {@code unstable}, for programs
 * @param hint the mend; empty where there is nothing to do
 */
public record Finding(String code, Severity severity, String message, String hint) {
  /** Only an error fails the check. */
  public enum Severity {
    ERROR,
    WARNING,
    NOTE
  }
}
