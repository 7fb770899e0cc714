package dev.biquadc.quantize.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByMask;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.FindingCode;
import dev.biquadc.quantize.Planners;
import dev.biquadc.quantize.Width;
import dev.biquadc.quantize.internal.check.Conformance;
import dev.biquadc.quantize.internal.coefficients.GainStaging;
import dev.biquadc.quantize.internal.coefficients.WordLengths;
import dev.biquadc.quantize.internal.structure.DirectForm1;
import dev.biquadc.quantize.internal.structure.Realization;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Given sections against a low-pass mask with its edges at a half and two thirds of Nyquist. */
class MaskCheckTest {
  /** Its gain, cos(omega / 2), is 1 at DC, and at the edges the root of 1/2, and 1/2. */
  private static final double[] AVERAGE = {0.5, 0.5, 0, 1, 0, 0};

  private static final double RIPPLE_DB = 10 * Math.log10(2);
  private static final double ATTENUATION_DB = 20 * Math.log10(2);

  private static Conformance check(double rippleDb, double attenuationDb, double[]... rows) {
    ByMask mask =
        ByMask.of(BandType.LOWPASS, Family.BUTTERWORTH)
            .passbandHz(300)
            .stopbandHz(400)
            .rippleDb(rippleDb)
            .attenuationDb(attenuationDb);
    Design given = Design.of(1200, Coefficients.ofSections(rows));
    Arithmetic arithmetic =
        Arithmetic.builder()
            .coefficientBits(Width.of(40))
            .stateBits(Width.of(16))
            .optimize(false)
            .build();
    WordLengths words = Planners.of(given, arithmetic).integers().words(40);
    Realization exact = GainStaging.asGiven(given, arithmetic, new DirectForm1()).plain(words);
    assertThat(exact.cascade().rows()).isDeepEqualTo(rows);
    return Conformance.of(
        new Realization(Design.of(1200, mask), false, exact.sections()),
        exact.response(),
        arithmetic);
  }

  @Test
  void aResponseMayTouchItsMaskButNotCrossIt() {
    assertThat(check(RIPPLE_DB, ATTENUATION_DB, AVERAGE).meetsSpec()).isTrue();
    assertThat(check(RIPPLE_DB - 1e-8, ATTENUATION_DB, AVERAGE).meetsSpec()).isFalse();
    assertThat(check(RIPPLE_DB, ATTENUATION_DB + 1e-8, AVERAGE).meetsSpec()).isFalse();
  }

  /** One plus a band-pass doubles the gain over 1e-9 rad/sample, where cos(omega) is -13/16. */
  @Test
  void aPeakBetweenGridPointsIsCaught() {
    double[] peak = {1 + 0x1p-31, 1.625, 1 - 0x3p-31, 1, 1.625, 1 - 0x1p-30};
    Cascade both = Design.of(1200, Coefficients.ofSections(AVERAGE, peak)).cascade();
    assertThat(IntStream.range(0, 100_000))
        .allMatch(i -> both.magnitudeDb(Math.PI * (2 + i / 1e5) / 3) < -6);

    Conformance conformance = check(3.1, 6, AVERAGE, peak);
    assertThat(conformance.misses())
        .extracting(Conformance.Miss::code)
        .containsExactly(FindingCode.MASK);
    double peakDb = 20 * Math.log10(2 * Math.sqrt(3 / 32.0));
    assertThat(conformance.maskMarginDb().orElseThrow()).isCloseTo(-6 - peakDb, within(1e-6));
  }
}
