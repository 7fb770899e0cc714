package dev.biquadc.core.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EllipticModulusTest {
  /** For k = exp(-x): K'/K and cd((0.9 - j v) K), from mpmath at 400 digits. */
  @ParameterizedTest
  @CsvSource({
    "1e-30, 0.044150159560618343, 0.01, 0.99876989613814741, 0.0010595356464074715",
    "1e-12, 0.10574028044579375, 0.01, 0.90617990908624994, 0.027263326390874901",
    "1e-3, 0.34956312952716963, 0.2, 0.8493285772411783, 0.80767234498016226",
    "0.3, 0.95626242507788371, 0.2, 0.20993503367756202, 0.3823295735477895",
    "5, 4.0656340366920044, 0.2, 0.16422026794305367, 0.31542442674620468",
    "40, 26.34733329531386, 0.2, 0.16421789795913043, 0.31542078008815183",
    "200, 128.20649687412687, 0.2, 0.16421789795913043, 0.31542078008815183"
  })
  void isAccurateFromZeroToOne(double x, double ratio, double v, double real, double imaginary) {
    EllipticModulus modulus = EllipticModulus.ofNegativeLog(x);
    assertThat(modulus.periodRatio()).isCloseTo(ratio, within(1e-14 * ratio));
    EllipticModulus back = EllipticModulus.ofPeriodRatio(ratio);
    assertThat(back.k() / modulus.k()).isCloseTo(1, within(1e-13));
    assertThat(back.complement() / modulus.complement()).isCloseTo(1, within(1e-13));
    assertThat(modulus.cd(0.9, v).subtract(new Complex(real, imaginary)).abs()).isLessThan(1e-14);
  }
}
