package dev.biquadc.quantize;

/**
 * One thing that the check found.
 *
 * @param code the word of a {@link FindingCode}, such as {@code unstable}, for programs
 * @param hint the fix; empty where there is nothing to do
 */
public record Finding(String code, Severity severity, String message, String hint) {
  /** Only an error fails the check. */
  public enum Severity {
    ERROR,
    WARNING,
    NOTE
  }

  public boolean is(FindingCode kind) {
    return code.equals(kind.word());
  }
}
