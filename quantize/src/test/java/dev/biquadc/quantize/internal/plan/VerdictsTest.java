package dev.biquadc.quantize.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.Verdict;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerdictsTest {
  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
  void aFigureThatIsNoNumberFailsTheCheck(double figure) {
    Verdict good =
        Quantizer.quantize(Design.of(500, Cookbook.notch(50, 3)), Arithmetic.defaults()).verdict();
    Verdict bad =
        new Verdict(
            true,
            true,
            true,
            32,
            30,
            OptionalDouble.of(figure),
            good.levels(),
            good.noise(),
            good.limitCycles(),
            good.cost(),
            good.ideal(),
            good.realized(),
            good.sections(),
            List.of());
    assertThat(Verdicts.finite(good).ok()).isTrue();
    assertThat(Verdicts.finite(bad).ok()).isFalse();
  }
}
