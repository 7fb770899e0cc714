package dev.biquadc.quantize;

import dev.biquadc.quantize.datapath.Range;
import java.util.Arrays;
import java.util.List;

/** Coefficients that share a binary point: each is its integer over 2^shift. */
public record Taps(List<Long> integers, int shift) {
  public Taps {
    integers = List.copyOf(integers);
  }

  /** These values with the smallest integers that need no negative shift to say them. */
  public static Taps reduced(int shift, long... integers) {
    long all = Arrays.stream(integers).reduce(0, (x, y) -> x | y);
    int spare = all == 0 ? shift : Math.min(Long.numberOfTrailingZeros(all), Math.max(shift, 0));
    return new Taps(Arrays.stream(integers).map(n -> n >> spare).boxed().toList(), shift - spare);
  }

  /** The real value of one coefficient, which a double holds exactly; 0 past the end. */
  public double value(int index) {
    return index < integers.size() ? Math.scalb((double) integers.get(index), -shift) : 0;
  }

  /** The width of the widest integer in two's complement. */
  public int bits() {
    return integers.stream().mapToInt(n -> new Range(n, n).bits()).max().orElse(1);
  }
}
