package dev.biquadc.quantize.datapath;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RounderTest {
  @ParameterizedTest
  @EnumSource(Rounder.class)
  void agreesWithDecimalArithmeticAndLeavesItsResidue(Rounder rounder) {
    for (long value = -40; value <= 40; value++) {
      RoundingMode mode =
          switch (rounder) {
            case FLOOR -> RoundingMode.FLOOR;
            case NEAREST -> value < 0 ? RoundingMode.HALF_DOWN : RoundingMode.HALF_UP;
            case TOWARD_ZERO -> RoundingMode.DOWN;
            case EVEN -> RoundingMode.HALF_EVEN;
          };
      long expected = BigDecimal.valueOf(value / 8.0).setScale(0, mode).longValueExact();
      assertThat(rounder.apply(value, 3)).isEqualTo(expected);
      assertThat(rounder.residue(3).contains(value - 8 * expected)).isTrue();
    }
  }
}
