package dev.biquadc.compiler;

import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Verdict;
import java.util.List;

/** A filter file and its quantized filter, which may have failed the check. */
public record CheckedFilter(FilterFile file, QuantizedFilter quantized) {
  /** What was proved and found. */
  public Verdict verdict() {
    return quantized.verdict();
  }

  /** The verdict in words, line by line. */
  public List<Claim> claims() {
    return Claim.of(quantized);
  }
}
