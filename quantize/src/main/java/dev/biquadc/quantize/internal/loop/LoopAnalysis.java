package dev.biquadc.quantize.internal.loop;

import dev.biquadc.core.Plant;
import dev.biquadc.core.Zpk;
import dev.biquadc.core.spi.NumberText;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.FindingCode;
import dev.biquadc.quantize.Loop;
import dev.biquadc.quantize.internal.response.ExactPolynomial;
import dev.biquadc.quantize.internal.response.Transfer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.math3.complex.Complex;

/** Tests the loop of a controller and a plant, with negative feedback. */
public final class LoopAnalysis {
  /**
   * A phase crossing with more gain or loss than this is a pole or a zero on the unit circle, which
   * rounding has moved just off it.
   */
  private static final double MAX_GAIN_MARGIN_DB = 200;

  private LoopAnalysis() {}

  /** The loop's stability and margins. */
  public static Loop of(Transfer controller, Plant plant, double sampleRateHz) {
    Transfer open = controller.times(transfer(plant.sampled(sampleRateHz)));
    NyquistCurve curve = new NyquistCurve(open);
    Optional<NyquistCurve.CurvePoint> byPhase =
        curve.gainCrossings().stream()
            .min(Comparator.comparingDouble(point -> Math.abs(point.phaseMarginDeg())));
    return new Loop(
        SchurCohn.isStable(open.denominator().plus(open.numerator())),
        curve.phaseCrossings().stream()
            .mapToDouble(point -> 0 - point.gainDb())
            .filter(db -> Math.abs(db) <= MAX_GAIN_MARGIN_DB)
            .reduce((a, b) -> Math.abs(b) < Math.abs(a) ? b : a),
        byPhase.stream().mapToDouble(NyquistCurve.CurvePoint::phaseMarginDeg).findFirst(),
        byPhase.stream()
            .mapToDouble(point -> point.omega() / (2 * Math.PI) * sampleRateHz)
            .findFirst());
  }

  /**
   * The errors of a loop: that it is unstable, or else each margin that is less than the plant
   * asks.
   */
  public static List<Finding> findings(Loop loop, Plant plant) {
    if (!loop.stable()) {
      return List.of(
          FindingCode.LOOP_UNSTABLE.error(
              "the closed loop with the plant is unstable",
              "check the signs, since the feedback is negative and the input is the error; then change the controller's gain, or add phase lead"));
    }
    List<Finding> findings = new ArrayList<>();
    if (fallsShort(loop.phaseMarginDeg(), plant.minPhaseMarginDeg())) {
      findings.add(
          FindingCode.LOOP_MARGIN.error(
              "the loop's phase margin is a measured "
                  + NumberText.typed(loop.phaseMarginDeg().orElseThrow(), 5)
                  + " degrees at "
                  + NumberText.typed(loop.crossoverHz().orElseThrow(), 5)
                  + " Hz, and min_phase_margin_deg is "
                  + NumberText.typed(plant.minPhaseMarginDeg().orElseThrow()),
              "move the crossover with the controller's gain, add phase lead there, or shorten the delay"));
    }
    if (fallsShort(loop.gainMarginDb(), plant.minGainMarginDb())) {
      double db = loop.gainMarginDb().orElseThrow();
      findings.add(
          FindingCode.LOOP_MARGIN.error(
              "the loop's gain margin is a measured "
                  + NumberText.typed(db, 5)
                  + " dB, and min_gain_margin_db is "
                  + NumberText.typed(plant.minGainMarginDb().orElseThrow()),
              db < 0
                  ? "raise the controller's gain: this loop goes unstable with less"
                  : "lower the controller's gain"));
    }
    return List.copyOf(findings);
  }

  private static boolean fallsShort(OptionalDouble margin, OptionalDouble least) {
    return margin.isPresent()
        && least.isPresent()
        && Math.abs(margin.getAsDouble()) < least.getAsDouble();
  }

  /** From the roots, since the rounding of sections would move slow poles and integrators. */
  private static Transfer transfer(Plant.Sampled plant) {
    Zpk zpk = plant.zpk();
    int lag = plant.delaySamples() + zpk.poles().size() - zpk.zeros().size();
    return new Transfer(
        expanded(zpk.zeros())
            .times(ExactPolynomial.of(zpk.gain()))
            .times(ExactPolynomial.term(1, 0, lag)),
        List.of(expanded(zpk.poles())));
  }

  /** The product of each 1 - root / z, for a list with both members of each pair. */
  private static ExactPolynomial expanded(List<Complex> roots) {
    ExactPolynomial product = ExactPolynomial.of(1);
    for (Complex root : roots) {
      ExactPolynomial real = ExactPolynomial.of(1, -root.getReal());
      ExactPolynomial imaginary = ExactPolynomial.of(0, root.getImaginary());
      if (root.getImaginary() > 0) {
        product = product.times(real.times(real).plus(imaginary.times(imaginary)));
      } else if (root.getImaginary() == 0) {
        product = product.times(real);
      }
    }
    return product;
  }
}
