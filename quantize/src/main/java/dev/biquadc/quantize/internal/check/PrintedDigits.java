package dev.biquadc.quantize.internal.check;

import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Design;
import dev.biquadc.core.Stage;
import dev.biquadc.core.spi.Decibels;
import dev.biquadc.core.spi.NumberText;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.FindingCode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * A denominator that was typed or exported with few digits.
 *
 * @param a from its leading coefficient on
 * @param digits the most significant digits that any of them has
 */
public record PrintedDigits(List<Double> a, int digits) {
  /** Fewer digits are a choice, as in 1 - 0.9/z; more are all that a pole can use. */
  private static final int FEWEST = 3;

  private static final int MOST = 12;

  /** A doubt that can move the response by 0.1 dB. */
  private static final double NOTICEABLE = 0.0116;

  /** At most one warning on the poles of each stage, and one on its gain. */
  public static List<Finding> findings(Design design) {
    List<Finding> findings = new ArrayList<>();
    for (Stage stage : design.stages()) {
      double[] omegas =
          stage.zpk().poles().stream()
              .mapToDouble(pole -> StrictMath.atan2(pole.getImaginary(), pole.getReal()))
              .toArray();
      ToDoubleFunction<PrintedDigits> worst =
          printed -> Arrays.stream(omegas).map(printed::doubt).max().orElse(0);
      // A short first-order coefficient, such as a DC blocker's 0.995, is its author's choice.
      of(stage).stream()
          .filter(printed -> printed.a.stream().skip(2).anyMatch(value -> value != 0))
          .max(Comparator.comparingDouble(worst))
          .filter(printed -> worst.applyAsDouble(printed) > NOTICEABLE)
          .ifPresent(
              printed ->
                  findings.add(
                      fewDigits(
                          "the denominator has only "
                              + printed.digits
                              + " digits, too few for poles so near the unit circle: those that are missing can "
                              + (worst.applyAsDouble(printed) >= 1
                                  ? "make the filter unstable"
                                  : "move the response by an estimated "
                                      + NumberText.of(
                                          -Decibels.ofGain(1 - worst.applyAsDouble(printed)), 2)
                                      + " dB"))));
      if (stage.specification() instanceof Coefficients given
          && given
              .polynomials()
              .map(p -> Stream.of(p.b()))
              .orElseGet(
                  () ->
                      stage.cascade().sections().stream().map(s -> List.of(s.b0(), s.b1(), s.b2())))
              .anyMatch(PrintedDigits::isFaint)) {
        findings.add(
            fewDigits(
                "a numerator is so small that printing left it only a digit or two, so its gain and zeros are in doubt"));
      }
    }
    return findings;
  }

  private static boolean isFaint(List<Double> b) {
    return b.stream().filter(value -> value != 0).count() > 1
        && b.stream().allMatch(value -> Math.abs(value) < 0.01 && count(value) <= 2)
        && !b.stream().allMatch(PrintedDigits::isBinaryFraction);
  }

  private static Finding fewDigits(String message) {
    return FindingCode.FEW_DIGITS.warning(
        message, "export the coefficients again with 17 digits, as second-order sections");
  }

  /** The denominators of a stage that the user gave and that look cut short. */
  static List<PrintedDigits> of(Stage stage) {
    if (!(stage.specification() instanceof Coefficients given)) {
      return List.of();
    }
    Stream<List<Double>> denominators =
        given.polynomials().isPresent()
            ? Stream.of(given.polynomials().orElseThrow().a())
            : stage.cascade().sections().stream().map(s -> List.of(1.0, s.a1(), s.a2()));
    return denominators
        .filter(a -> a.stream().anyMatch(value -> !isBinaryFraction(value)))
        .map(a -> new PrintedDigits(a, a.stream().mapToInt(PrintedDigits::count).max().orElse(0)))
        .filter(printed -> printed.digits >= FEWEST && printed.digits <= MOST)
        .toList();
  }

  /** Such a value came from a table of integers, and is exact. */
  private static boolean isBinaryFraction(double value) {
    return Math.scalb(value, 31) % 1 == 0 && Math.abs(value) < 0x1p12;
  }

  private static int count(double value) {
    int digits = 1;
    while (new BigDecimal(value).round(new MathContext(digits)).doubleValue() != value) {
      digits++;
    }
    return digits;
  }

  /**
   * What the lost digits can add to the denominator at a frequency, over its size there. From 1 on,
   * they can carry a pole across the unit circle.
   */
  double doubt(double omega) {
    Complex size = Complex.ZERO;
    double lost = 0;
    for (int k = 0; k < a.size(); k++) {
      double value = a.get(k);
      size =
          size.add(
              new Complex(StrictMath.cos(k * omega), StrictMath.sin(k * omega)).multiply(value));
      if (k > 0 && value != 0) {
        lost += StrictMath.pow(10, Math.floor(StrictMath.log10(Math.abs(value))) + 1 - digits) / 2;
      }
    }
    return lost / size.abs();
  }
}
