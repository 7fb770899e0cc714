package dev.biquadc.quantize.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.core.Analog;
import dev.biquadc.core.Compensator;
import dev.biquadc.core.Pid;
import dev.biquadc.core.Plant;
import dev.biquadc.core.Specification;
import dev.biquadc.core.Zpk;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.Loop;
import dev.biquadc.quantize.internal.response.ExactPolynomial;
import dev.biquadc.quantize.internal.response.Transfer;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The tabled margins come from SciPy 1.17.1: the controller by cont2discrete, the plant in state
 * space by expm with the held input split at the delay, and each crossing by brentq from a grid of
 * 100,000 frequencies.
 */
class LoopAnalysisTest {
  private static final double RATE = 200_000;
  private static final Transfer PID = transfer(Pid.of(0.5, 2000).derivative(1e-5, 40_000));
  private static final Plant BUCK =
      Plant.ofPolynomials(new double[] {1e9}, new double[] {1, 2e4, 1e9});

  @ParameterizedTest
  @CsvSource({
    "0, 29.6176, 117.2206",
    "0.3, 25.7444, 117.0262",
    "1, 20.5024, 116.5723",
    "1.5, 17.7612, 116.2482",
    "7.25, 3.2252, 112.5207",
    "100, 0.3733, 52.3933"
  })
  void aPidAgreesWithScipyAtEachDelay(double delay, double db, double degrees) {
    assertStableWithin(PID, BUCK.delaySamples(delay), db, degrees, 360.152);
  }

  @Test
  void aResonantPlantIsMeasuredAtItsWorstCrossing() {
    Transfer type3 = transfer(Compensator.of(400).zerosHz(3000, 5000).polesHz(60_000, 100_000));
    Plant plant = Plant.ofPolynomials(new double[] {4e9}, new double[] {1, 5e3, 1e9});
    assertStableWithin(type3, plant, 22.5571, 27.6273, 7060.950);
    assertStableWithin(type3, plant.delaySamples(0.5), 17.8937, 21.2723, 7060.969);
    Loop late = LoopAnalysis.of(type3, plant.delaySamples(2.75), RATE);
    assertThat(late.stable()).isFalse();
    assertMargins(late, -4.4155, -7.3222, 7060.981);
  }

  @Test
  void aConditionallyStableLoopFailsWithLessGain() {
    Transfer controller =
        transfer(Analog.ofPolynomials(new double[] {1e-4, 0.4, 400}, new double[] {1e-5, 1, 0}));
    Plant mass = Plant.ofPolynomials(new double[] {1e8}, new double[] {1, 0, 0}).delaySamples(1.5);
    assertStableWithin(controller, mass, -19.2812, 56.2642, 1642.732);
  }

  @Test
  void anUnstablePlantCanBeHeld() {
    Plant plant = Plant.ofPolynomials(new double[] {5e3}, new double[] {1, -5e3}).delaySamples(0.5);
    assertStableWithin(transfer(Pid.of(3, 1000)), plant, -9.5277, 65.1211, 2250.439);
    // Without the integrator the loop is -3 at 0 Hz.
    assertThat(LoopAnalysis.of(gain(3), plant, RATE).gainMarginDb().orElseThrow())
        .isCloseTo(-20 * Math.log10(3), within(1e-9));
  }

  /**
   * The loop k / (z - 1) is -k / 2 at Nyquist, and has a gain of 1 where sin(omega / 2) is k / 2.
   */
  @ParameterizedTest
  @CsvSource({"1", "1e-3", "1e-9"})
  void anIntegratorHasItsClosedFormHoweverSlow(double k) {
    double half = Math.asin(k / 2);
    Plant plant = Plant.ofPolynomials(new double[] {RATE}, new double[] {1, 0});
    assertStableWithin(
        gain(k), plant, -20 * Math.log10(k / 2), 90 - Math.toDegrees(half), half / Math.PI * RATE);
  }

  /**
   * A peak of 2 and a Q of 1e8: the gain is 1 where the resonance has turned by 30 and 150 degrees.
   */
  @Test
  void aSharpResonanceIsNotMissed() {
    Plant plant = Plant.ofPolynomials(new double[] {2}, new double[] {1, 1e-4, 1e8});
    Loop loop = LoopAnalysis.of(gain(1), plant, RATE);
    assertThat(loop.stable()).isTrue();
    assertThat(loop.phaseMarginDeg().orElseThrow())
        .isCloseTo(30 - Math.toDegrees(1e4 / RATE / 2), within(0.01));
  }

  @Test
  void aCancelledPoleStillCounts() {
    Transfer difference = Transfer.of(new double[] {0.1, -0.1}, new double[] {1});
    assertThat(
            LoopAnalysis.of(
                    difference, Plant.ofPolynomials(new double[] {RATE}, new double[] {1, 0}), RATE)
                .stable())
        .isFalse();
  }

  @Test
  void aMarginWithNoCrossingIsEmptyAndPasses() {
    Plant plant =
        Plant.ofRoots(new Zpk(List.of(new Complex(-1)), List.of(new Complex(-2)), 0.5))
            .minPhaseMarginDeg(90)
            .minGainMarginDb(60);
    Loop loop = LoopAnalysis.of(gain(1), plant, RATE);
    assertThat(loop)
        .isEqualTo(
            new Loop(true, OptionalDouble.empty(), OptionalDouble.empty(), OptionalDouble.empty()));
    assertThat(LoopAnalysis.findings(loop, plant)).isEmpty();
    assertThat(LoopAnalysis.of(gain(0), BUCK, RATE)).isEqualTo(loop);
  }

  @Test
  void findingsCompareSizes() {
    Loop loop =
        new Loop(true, OptionalDouble.of(-10), OptionalDouble.of(40), OptionalDouble.of(1000));
    assertThat(LoopAnalysis.findings(loop, BUCK.minGainMarginDb(10).minPhaseMarginDeg(40)))
        .isEmpty();
    assertThat(LoopAnalysis.findings(loop, BUCK.minGainMarginDb(11).minPhaseMarginDeg(41)))
        .extracting(Finding::code)
        .containsExactly("loop-margin", "loop-margin");
    assertThat(LoopAnalysis.findings(LoopAnalysis.of(gain(-2), BUCK, RATE), BUCK))
        .extracting(Finding::code)
        .containsExactly("loop-unstable");
  }

  @Test
  void truncationNeverChangesTheAnswerNearTheCircle() {
    Random random = new Random(14);
    for (int trial = 0; trial < 60; trial++) {
      // The roots of 1 + a / z + r / z^2 have the product r, which is just under, at or just over
      // 1.
      int side = trial % 3 - 1;
      ExactPolynomial polynomial =
          ExactPolynomial.of(1, random.nextDouble(-2, 2), 1)
              .plus(ExactPolynomial.term(side, -random.nextInt(1, 900), 2));
      for (int i = 0; i < 5; i++) {
        polynomial = polynomial.times(ExactPolynomial.of(1, random.nextDouble(-1, 1)));
      }
      assertThat(SchurCohn.isStable(polynomial)).isEqualTo(side < 0);
    }
  }

  /** Checks the margins, and that stability ends within 0.2 dB of the gain margin. */
  private static void assertStableWithin(
      Transfer controller, Plant plant, double db, double degrees, double hz) {
    Loop loop = LoopAnalysis.of(controller, plant, RATE);
    assertThat(loop.stable()).isTrue();
    assertMargins(loop, db, degrees, hz);
    for (double beyond : new double[] {-0.2, 0.2}) {
      Transfer moved = controller.times(gain(Math.pow(10, (db + beyond * Math.signum(db)) / 20)));
      assertThat(LoopAnalysis.of(moved, plant, RATE).stable()).isEqualTo(beyond < 0);
    }
  }

  private static void assertMargins(Loop loop, double db, double degrees, double hz) {
    assertThat(loop.gainMarginDb().orElseThrow()).isCloseTo(db, within(0.001));
    assertThat(loop.phaseMarginDeg().orElseThrow()).isCloseTo(degrees, within(0.001));
    assertThat(loop.crossoverHz().orElseThrow()).isCloseTo(hz, within(1e-5 * hz));
  }

  private static Transfer transfer(Specification controller) {
    return Transfer.of(controller.design(RATE).cascade());
  }

  private static Transfer gain(double gain) {
    return Transfer.of(new double[] {gain}, new double[] {1});
  }
}
