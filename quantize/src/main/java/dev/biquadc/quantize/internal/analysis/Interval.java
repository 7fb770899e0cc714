package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import java.math.BigDecimal;
import java.math.BigInteger;

/** A range of integers of any size. */
record Interval(BigInteger min, BigInteger max) {
  static final Interval ZERO = new Interval(BigInteger.ZERO, BigInteger.ZERO);

  static Interval of(Range range) {
    return new Interval(BigInteger.valueOf(range.min()), BigInteger.valueOf(range.max()));
  }

  /** The integers between {@code low <= 0} and {@code high >= 0}. */
  static Interval between(double low, double high) {
    return new Interval(new BigDecimal(low).toBigInteger(), new BigDecimal(high).toBigInteger());
  }

  Interval plus(Interval other) {
    return new Interval(min.add(other.min), max.add(other.max));
  }

  Interval times(Op.Term term) {
    BigInteger factor = BigInteger.valueOf(term.multiplier()).shiftLeft(term.shift());
    BigInteger first = min.multiply(factor);
    BigInteger second = max.multiply(factor);
    return new Interval(first.min(second), first.max(second));
  }

  Interval intersect(Interval other) {
    BigInteger low = min.max(other.min);
    BigInteger high = max.min(other.max);
    return new Interval(low, high);
  }

  Interval hull(Interval other) {
    return new Interval(min.min(other.min), max.max(other.max));
  }

  int bits() {
    return 1 + Math.max(min.bitLength(), max.bitLength());
  }

  Range toRange() {
    return new Range(min.longValueExact(), max.longValueExact());
  }
}
