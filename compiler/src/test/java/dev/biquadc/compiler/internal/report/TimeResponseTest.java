package dev.biquadc.compiler.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimeResponseTest {
  @Test
  void theStretchesAreThoseOfTheWholeResponse() {
    Cascade cascade =
        Design.of(1000, ByOrder.of(BandType.HIGHPASS, Family.BUTTERWORTH, 5).cutoffHz(3)).cascade();
    TimeResponse.Stretches stretches = new TimeResponse.Stretches(9, 5, 64);
    TimeResponse response = new TimeResponse(cascade, stretches);
    assertThat(response.impulse())
        .containsExactly(picked(cascade.impulseResponse(600), stretches), within(1e-11));
    assertThat(response.step())
        .containsExactly(picked(cascade.stepResponse(600), stretches), within(1e-11));
  }

  private static double[] picked(double[] whole, TimeResponse.Stretches stretches) {
    return IntStream.rangeClosed(0, 45).mapToDouble(i -> whole[(int) stretches.time(i)]).toArray();
  }

  /** The impulse response of a double pole at p is (n + 1) p^n. */
  @Test
  void aDoublePoleIsFollowedForHundredsOfMillionsOfSamples() {
    double gap = 0x1p-26;
    double pole = 1 - gap;
    Cascade cascade =
        Design.of(1, Coefficients.ofSections(new double[] {gap, 0, 0, 1, -2 * pole, pole * pole}))
            .cascade();
    TimeResponse.Stretches stretches = new TimeResponse.Stretches(256, 2, 1 << 20);
    double[] exact =
        IntStream.rangeClosed(0, 512)
            .mapToLong(stretches::time)
            .mapToDouble(
                n -> gap * (double) (n + 1) * StrictMath.exp((double) n * StrictMath.log1p(-gap)))
            .toArray();
    assertThat(new TimeResponse(cascade, stretches).impulse()).containsExactly(exact, within(1e-9));
  }
}
