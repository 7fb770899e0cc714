package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.SectionReport;
import dev.biquadc.quantize.datapath.FloatSimulator;
import dev.biquadc.testkit.HostedC;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Floating-point C, and the simulator that it must equal. */
class FloatCTest {
  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.range(0, 18);
  }

  private static QuantizedFilter random(int seed) {
    return Quantizer.quantize(
        RandomFilters.design(new Random(seed * 7919L)),
        Arithmetic.builder()
            .format(seed % 2 == 0 ? Arithmetic.Format.FLOAT32 : Arithmetic.Format.FLOAT64)
            .structure(Arithmetic.Structure.values()[seed / 2 % 4])
            .form(seed % 3 == 2 ? Arithmetic.Form.PARALLEL : Arithmetic.Form.CASCADE)
            .build());
  }

  private static double[] noise(int length) {
    Random random = new Random(3);
    return DoubleStream.generate(() -> 2 * random.nextFloat() - 1).limit(length).toArray();
  }

  static void assertEqualsSimulator(QuantizedFilter filter, HostedC program) throws IOException {
    double[] input = noise(300);
    FloatSimulator simulator = filter.floatSimulator();
    assertThat(program.run(input, 0, false))
        .isEqualTo(Arrays.stream(input).map(simulator::step).toArray());
    simulator.prime(input[0]);
    assertThat(program.run(input, 77, true))
        .isEqualTo(Arrays.stream(input).map(simulator::step).toArray());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void equalsTheSimulator(int seed) throws IOException {
    QuantizedFilter filter = random(seed);
    new Trial(filter, new long[0]).write(folder, CodeOptions.named("f"));
    assertEqualsSimulator(filter, HostedC.build(folder, "f"));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theSimulatorFollowsTheDesign(int seed) {
    QuantizedFilter filter = random(seed);
    assertThat(filter.verdict().ok()).as("%s", filter.verdict().findings()).isTrue();
    FloatSimulator simulator = filter.floatSimulator();
    double[] ideal = filter.verdict().ideal().impulseResponse(500);
    for (int n = 0; n < ideal.length; n++) {
      assertThat(simulator.step(n == 0 ? 1 : 0))
          .isCloseTo(ideal[n], within(seed % 2 == 0 ? 1e-4 : 1e-11));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void silenceMakesNoDenormals(int seed) {
    QuantizedFilter filter = random(seed);
    FloatSimulator simulator = filter.floatSimulator();
    Arrays.stream(noise(100)).forEach(simulator::step);
    double radius =
        filter.verdict().sections().stream()
            .mapToDouble(SectionReport::poleRadius)
            .max()
            .orElseThrow();
    double least = seed % 2 == 0 ? Float.MIN_NORMAL : Double.MIN_NORMAL;
    int nodes = filter.datapath().nodes().size();
    long denormals = 0;
    // Long enough for an unguarded decay to pass the least normal number.
    for (int n = 0; n < 1.2 * Math.log(least) / Math.log(radius); n++) {
      simulator.step(0);
      for (int node = 0; node < nodes; node++) {
        denormals += simulator.value(node) != 0 && Math.abs(simulator.value(node)) < least ? 1 : 0;
      }
    }
    assertThat(denormals).isZero();
  }
}
