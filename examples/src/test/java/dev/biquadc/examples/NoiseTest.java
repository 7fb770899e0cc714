package dev.biquadc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.quantize.Noise;
import dev.biquadc.quantize.datapath.Simulator;
import dev.biquadc.testkit.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The estimates of the verdict, beside what the simulator does. */
class NoiseTest {
  private static final int SAMPLES = 400_000;

  static Stream<Arguments> cases() {
    return Examples.timed().stream()
        .flatMap(name -> Stream.of("df1", "tdf2").map(structure -> Arguments.of(name, structure)));
  }

  /** At 16 bits the last rounding hides the others; at 32 only the others are left. */
  @ParameterizedTest
  @MethodSource("cases")
  void noiseAndBiasAreAsPredicted(String name, String structure) {
    for (int bits : List.of(16, 32)) {
      CheckedFilter filter =
          Examples.check(
              name, "arithmetic.structure=" + structure, "arithmetic.output_bits=" + bits);
      Noise noise = filter.verdict().noise().orElseThrow();
      long[] input = new Random(1).longs(SAMPLES, -8192, 8192).toArray();
      double[] ideal =
          new Reference(filter.verdict().realized().rows())
              .filter(Arrays.stream(input).asDoubleStream().toArray());
      Simulator simulator = filter.quantized().simulator();
      SummaryStatistics error = new SummaryStatistics();
      for (int n = 0; n < SAMPLES; n++) {
        double difference = simulator.step(input[n]) - Math.scalb(ideal[n], bits - 16);
        if (n >= SAMPLES / 10) {
          error.addValue(difference);
        }
      }
      assertThat(20 * Math.log10(error.getStandardDeviation() / noise.rmsLsb()))
          .isBetween(-1.5, 1.5);
      assertThat(error.getMean()).isCloseTo(noise.biasLsb(), within(noise.rmsLsb() / 4));
    }
  }

  @Test
  void roundingTheOutputAloneGivesTheTextbookRatio() {
    assertThat(Examples.check("voice").verdict().noise().orElseThrow().snrDb())
        .isCloseTo(6.02 * 16 + 1.76, within(0.02));
  }

  @ParameterizedTest
  @MethodSource("dev.biquadc.examples.Examples#timed")
  void theOutputClampsJustAboveTheStatedLevel(String name) {
    CheckedFilter filter = Examples.check(name);
    double[] h = filter.verdict().realized().impulseResponse(40_000);
    for (double share : List.of(1.0, 1.01)) {
      long level = (long) (32768 * share * filter.verdict().levels().unclamped());
      Simulator simulator = filter.quantized().simulator();
      for (int n = h.length - 1; n >= 0; n--) {
        simulator.step(h[n] < 0 ? -level : level);
      }
      assertThat(simulator.clampedCount() > 0).isEqualTo(share > 1);
    }
  }
}
