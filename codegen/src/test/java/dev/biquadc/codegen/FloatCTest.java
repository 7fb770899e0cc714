package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.core.Design;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.SectionReport;
import dev.biquadc.quantize.datapath.FloatSimulator;
import dev.biquadc.testkit.HostedC;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Floating-point C, and the simulator that it must equal. */
class FloatCTest extends TargetProperties {
  @Provide
  Arbitrary<Arithmetic> floats() {
    return FilterArbitraries.floatArithmetics();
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

  @Property(tries = 18, seed = "8")
  void equalsTheSimulator(@ForAll Design design, @ForAll("floats") Arithmetic arithmetic)
      throws IOException {
    QuantizedFilter filter = Quantizer.quantize(design, arithmetic);
    new Trial(filter, new long[0]).write(folder, CodeOptions.named("f"));
    assertEqualsSimulator(filter, HostedC.build(folder, "f"));
  }

  @Property(tries = 18, seed = "8")
  void theSimulatorFollowsTheDesign(
      @ForAll Design design, @ForAll("floats") Arithmetic arithmetic) {
    QuantizedFilter filter = Quantizer.quantize(design, arithmetic);
    assertThat(filter.verdict().ok()).as("%s", filter.verdict().findings()).isTrue();
    FloatSimulator simulator = filter.floatSimulator();
    // Coefficients of 32 bits move a narrow filter farther than this, and the verdict bounds that.
    boolean single = arithmetic.format() == Arithmetic.Format.FLOAT32;
    double[] ideal =
        (single ? filter.verdict().realized() : filter.verdict().ideal()).impulseResponse(500);
    for (int n = 0; n < ideal.length; n++) {
      assertThat(simulator.step(n == 0 ? 1 : 0)).isCloseTo(ideal[n], within(single ? 1e-4 : 1e-11));
    }
  }

  @Property(tries = 18, seed = "8")
  void silenceMakesNoDenormals(@ForAll Design design, @ForAll("floats") Arithmetic arithmetic) {
    QuantizedFilter filter = Quantizer.quantize(design, arithmetic);
    FloatSimulator simulator = filter.floatSimulator();
    Arrays.stream(noise(100)).forEach(simulator::step);
    double radius =
        filter.verdict().sections().stream()
            .mapToDouble(SectionReport::poleRadius)
            .max()
            .orElseThrow();
    double least =
        arithmetic.format() == Arithmetic.Format.FLOAT32 ? Float.MIN_NORMAL : Double.MIN_NORMAL;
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
