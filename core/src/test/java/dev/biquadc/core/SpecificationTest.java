package dev.biquadc.core;

import static dev.biquadc.core.BandType.BANDPASS;
import static dev.biquadc.core.BandType.BANDSTOP;
import static dev.biquadc.core.BandType.HIGHPASS;
import static dev.biquadc.core.BandType.LOWPASS;
import static dev.biquadc.core.Family.BUTTERWORTH;
import static dev.biquadc.core.Family.ELLIPTIC;
import static dev.biquadc.core.KnownDesignsTest.mask;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.biquadc.core.SpecificationException.Problem;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SpecificationTest {
  private static final ByOrder LOW = ByOrder.of(LOWPASS, BUTTERWORTH, 2).cutoffHz(100);
  private static final ByMask BAND =
      ByMask.of(BANDPASS, ELLIPTIC)
          .passbandHz(100, 200)
          .stopbandHz(50, 300)
          .rippleDb(1)
          .attenuationDb(40);

  static List<Arguments> faults() {
    return List.of(
        arguments(LOW.cutoffHz(500), "cutoff", "500 Hz is not below the Nyquist frequency"),
        arguments(LOW.cutoffHz(0), "cutoff", "0 Hz is not above 0"),
        arguments(LOW.cutoffHz(Double.NaN), "cutoff", "nan is not a finite number"),
        arguments(LOW.cutoffHz(1e-300), "cutoff", "1e-300 Hz cannot be told from 0"),
        arguments(LOW.cutoffHz(1e-7), "cutoff", "too near the unit circle"),
        arguments(LOW.cutoffHz(1, 2), "cutoff", "[1, 2] has too many"),
        arguments(LOW.rippleDb(1), "ripple_db", "1 has no effect"),
        arguments(ByOrder.of(LOWPASS, BUTTERWORTH, 0).cutoffHz(1), "order", "0 is not above 0"),
        arguments(
            ByOrder.of(BANDSTOP, BUTTERWORTH, Integer.MAX_VALUE).cutoffHz(1, 2),
            "order",
            "4294967294 poles"),
        arguments(
            ByOrder.of(LOWPASS, ELLIPTIC, 128).cutoffHz(100).rippleDb(3).attenuationDb(3.001),
            "order",
            "too near the unit circle"),
        arguments(BAND.passbandHz(200, 100), "passband", "[200, 100] has its edges reversed"),
        arguments(BAND.passbandHz(100, 100), "passband", "[100, 100] has no width"),
        arguments(BAND.passbandHz(100), "passband", "100 is one frequency"),
        arguments(BAND.stopbandHz(150, 300), "stopband", "[150, 300] Hz does not enclose"),
        arguments(BAND.rippleDb(-1), "ripple_db", "-1 is not above 0"),
        arguments(BAND.rippleDb(50), "ripple_db", "50 is not below attenuation_db 40"),
        arguments(BAND.attenuationDb(1e6), "attenuation_db", "1000000 is outside"),
        arguments(BAND.attenuationDb(40, 50, 60), "attenuation_db", "more values than stop bands"),
        arguments(mask(LOWPASS, ELLIPTIC, 200, 100, 1, 40), "stopband", "does not lie above"),
        arguments(mask(HIGHPASS, ELLIPTIC, 100, 100, 1, 40), "stopband", "does not lie below"),
        arguments(mask(LOWPASS, BUTTERWORTH, 100, 101, 1, 40), "stopband", "the limit is 128"),
        arguments(LOW.norm(BesselNorm.DELAY), "norm", "\"delay\" has no effect"),
        arguments(BAND.order(2), "order", "order 2 cannot meet the mask, which needs order 3"),
        arguments(BAND.order(65), "order", "130 poles"),
        arguments(BAND.rippleDb(1, 2), "ripple_db", "more values than pass bands"),
        arguments(BAND.passbandGain(0.9, 1), "ripple_db", "both set the same band"),
        arguments(BAND.stopbandGain(0.1), "attenuation_db", "both set the same band"),
        arguments(BAND.rippleDb().passbandGain(0.9), "passband_gain", "0.9 is not a pair"),
        arguments(BAND.rippleDb().passbandGain(1.1, 0.9), "passband_gain", "does not rise"),
        arguments(BAND.attenuationDb().stopbandGain(-40), "stopband_gain", "-40 is not above 0"),
        arguments(BAND.attenuationDb().stopbandGain(0.95), "stopband_gain", "0.95, is not below"),
        arguments(mask(LOWPASS, Family.BESSEL, 100, 150, 1, 40), "stopband", "of any order"),
        arguments(Cookbook.notch(50, 0), "q", "0 is not above 0"),
        arguments(Cookbook.notch(50, 1e20), "q", "too near the unit circle"),
        arguments(Cookbook.notch(1e-8, 30), "frequency", "too near the unit circle"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void eachFaultHasItsOwnMessage(Specification specification, String key, String message) {
    List<Problem> problems = problems(1000, specification);
    assertThat(problems).extracting(Problem::key).containsExactly(key);
    assertThat(problems.get(0).message()).contains(message);
    assertThat(problems.get(0).hint()).isNotBlank();
  }

  @Test
  void allProblemsComeAtOnce() {
    assertThat(problems(-1, ByMask.of(LOWPASS, ELLIPTIC), Cookbook.notch(50, -2)))
        .extracting(Problem::key)
        .containsExactly("sample_rate", "passband", "stopband", "ripple_db", "attenuation_db", "q");
    assertThat(problems(1000)).extracting(Problem::key).containsExactly("design");
    assertThrows(IllegalArgumentException.class, () -> new Margin(1, -1, 1, 1));
  }

  @Test
  void describesItself() {
    assertThat(mask(LOWPASS, ELLIPTIC, 3400, 4000, 0.5, 60).describe())
        .isEqualTo("elliptic low-pass, 0.5 dB to 3400 Hz, 60 dB from 4000 Hz");
    assertThat(BAND.describe())
        .isEqualTo("elliptic band-pass, 1 dB from 100 to 200 Hz, 40 dB to 50 Hz and from 300 Hz");
    assertThat(LOW.describe()).isEqualTo("Butterworth low-pass, order 2, cutoff 100 Hz");
    assertThat(Cookbook.notch(50, 0.7071).describe()).isEqualTo("notch at 50 Hz, Q 0.7071");
  }

  @Test
  void saysWhatItDecidedAndWhatToDistrust() {
    assertThat(BAND.design(1000).notes()).isEmpty();
    assertThat(BAND.design(1000).warnings()).isEmpty();
    assertThat(BAND.attenuationDb(40, 60).design(1000).notes().get(0)).contains("to 60 dB");
    assertThat(LOW.cutoffHz(1e-4).design(1000).warnings().get(0)).contains("double precision");
  }

  @Test
  void warnsWhenZerosAreTooNearDcForADouble() {
    Stage stage =
        mask(
                HIGHPASS,
                ELLIPTIC,
                6.71823246870387e-6,
                7.03502174639932e-9,
                4.10758983162844e-8,
                134.309646047765)
            .design(2);
    assertThat(Measured.roomDb(stage, 2)).isLessThan(-0.1);
    assertThat(stage.warnings()).singleElement().asString().contains("miss the mask");
  }

  private static List<Problem> problems(double sampleRateHz, Specification... series) {
    return assertThrows(SpecificationException.class, () -> Design.of(sampleRateHz, series))
        .problems();
  }
}
