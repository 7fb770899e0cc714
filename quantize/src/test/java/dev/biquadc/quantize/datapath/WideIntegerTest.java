package dev.biquadc.quantize.datapath;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WideIntegerTest {
  @Test
  void sumsAndRoundingsAreThoseOfBigDecimal() {
    Map<Rounder, RoundingMode> modes =
        Map.of(
            Rounder.FLOOR,
            RoundingMode.FLOOR,
            Rounder.TOWARD_ZERO,
            RoundingMode.DOWN,
            Rounder.EVEN,
            RoundingMode.HALF_EVEN);
    Random random = new Random(2);
    for (int i = 0; i < 5000; i++) {
      WideInteger sum = new WideInteger(300);
      BigInteger expected = BigInteger.ZERO;
      for (int term = random.nextInt(3); term >= 0; term--) {
        // Few bits make the ties that many would not.
        long value = random.nextLong() >> random.nextInt(64);
        long multiplier = random.nextBoolean() ? 1 : random.nextLong() >> random.nextInt(2, 64);
        int shift = random.nextInt(160);
        sum.add(value, multiplier, shift);
        expected =
            expected.add(
                BigInteger.valueOf(value)
                    .multiply(BigInteger.valueOf(multiplier))
                    .shiftLeft(shift));
      }
      int shift =
          Math.max(
              Math.max(1, expected.bitLength() - 62),
              Math.min(290, expected.getLowestSetBit() + random.nextInt(3)));
      BigDecimal exact =
          new BigDecimal(expected).divide(new BigDecimal(BigInteger.ONE.shiftLeft(shift)));
      for (Rounder rounder : Rounder.values()) {
        BigDecimal rounded =
            rounder == Rounder.NEAREST
                ? exact.add(new BigDecimal("0.5")).setScale(0, RoundingMode.FLOOR)
                : exact.setScale(0, modes.get(rounder));
        assertThat(sum.rounded(shift, rounder)).isEqualTo(rounded.longValueExact());
        assertThat(rounder.apply(expected, shift)).isEqualTo(rounded.toBigInteger());
      }
    }
  }
}
