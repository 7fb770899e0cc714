package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.Finding.Severity;
import dev.biquadc.quantize.internal.Figures;
import dev.biquadc.quantize.internal.analysis.Analysis;
import dev.biquadc.quantize.internal.analysis.Excursions;
import dev.biquadc.quantize.internal.coefficients.Part;
import dev.biquadc.quantize.internal.coefficients.Section;
import dev.biquadc.quantize.internal.structure.Blueprint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** Holds a candidate to each promise, and words what it finds. */
public final class Examination {
  /** An error bound above this share of the largest output swamps the signal. */
  private static final double SWAMPED = 0.1;

  private final Candidate candidate;
  private final Arithmetic arithmetic;
  private final Analysis analysis;
  private final List<Finding> findings = new ArrayList<>();

  private Examination(Candidate candidate) {
    this.candidate = candidate;
    arithmetic = candidate.fit().blueprint().arithmetic();
    analysis = candidate.fit().analysis();
  }

  /** The findings on promises 1 to 4. */
  public static List<Finding> of(Candidate candidate) {
    Examination examination = new Examination(candidate);
    if (!candidate.conformance().stable()) {
      examination.instability();
    } else if (examination.arithmetic.format().isFloat()) {
      examination.response();
    } else {
      examination.response();
      examination.analysis.excursions().ifPresentOrElse(examination::bounds, examination::noProof);
    }
    return examination.findings;
  }

  private void error(String code, String message, String hint) {
    findings.add(new Finding(code, Severity.ERROR, message, hint));
  }

  private void instability() {
    List<Section> sections = candidate.realization().sections();
    for (int i = 0; i < sections.size(); i++) {
      Section section = sections.get(i);
      if (section.real().transfer().isStable()) {
        continue;
      }
      double radius = section.real().poleRadius();
      boolean onCircle = radius < 1 + 1e-12;
      error(
          "unstable",
          "section "
              + (i + 1)
              + (onCircle
                  ? " has a pole on the unit circle, which rounding noise drives without limit"
                  : " has a pole outside the unit circle, at radius " + Figures.of(radius, 6)),
          section.ideal().transfer().isStable()
              ? "rounding moved it there from radius "
                  + Figures.of(section.ideal().poleRadius(), 10)
                  + "; "
                  + moreCoefficientBits()
              : givenUnstable(section.ideal()));
    }
  }

  private String givenUnstable(Part ideal) {
    double omega =
        ideal.poles().stream()
            .max(Comparator.comparingDouble(Complex::abs))
            .map(pole -> StrictMath.atan2(pole.getImaginary(), pole.getReal()))
            .orElse(0.0);
    return PrintedDigits.of(candidate.realization().target().stages().get(ideal.stage())).stream()
        .filter(printed -> printed.doubt(omega) >= 1)
        .findFirst()
        .map(
            printed ->
                "too few digits were exported: "
                    + printed.digits()
                    + " cannot tell on which side of the circle this pole is; export 17")
        .orElse("the design itself has it there; move it inside the circle");
  }

  private void response() {
    for (Conformance.Miss miss : candidate.conformance().misses()) {
      error(miss.code(), miss.message(), moreCoefficientBits());
    }
  }

  private String moreCoefficientBits() {
    if (!candidate.mends().isEmpty()) {
      return String.join("; ", candidate.mends());
    }
    return arithmetic.coefficientBits().pinned().isPresent()
        ? "raise coefficient_bits, or leave it \"auto\""
        : "loosen the specification, raise the order, or filter at a lower sample rate";
  }

  private String moreStateBits() {
    if (!candidate.mends().isEmpty()) {
      return String.join("; ", candidate.mends());
    }
    if (arithmetic.stateBits().pinned().isPresent()) {
      return "raise state_bits, or leave it \"auto\"";
    }
    return arithmetic.errorFeedback().isPresent() || !arithmetic.optimize()
        ? "try error_feedback = 2"
        : "filter at a lower sample rate, or with a lower Q";
  }

  private void noProof() {
    boolean slow = Scaler.settlesTooSlowly(candidate.realization());
    error(
        "no-proof",
        slow
            ? "with a pole only "
                + Figures.of(1 - candidate.realization().poleRadius(), 2)
                + " inside the unit circle, the filter settles too slowly for its ranges to be proved"
            : "the filter amplifies rounding errors too much for its ranges to be proved",
        slow
            ? "filter at a lower sample rate, or with a lower order or Q"
            : "use form = \"cascade\", or a lower order");
  }

  private void bounds(Excursions excursions) {
    if (!analysis.overflowFree()) {
      overflow();
    }
    double bound = analysis.errorLsb();
    double signal = analysis.lsb(excursions.worstCaseGain(analysis.unclamped()));
    double fullScale = analysis.lsb(1);
    String stated = "the error can reach " + Figures.atMost(bound, 3) + " LSB";
    if (signal < 1) {
      error(
          "silent",
          "the filter is silent: no input moves the output by as much as 1 LSB",
          "raise its gain or output_bits; if a numerator was rounded to zero, coefficient_bits");
    } else if (bound > 1 && bound > SWAMPED * Math.min(signal, fullScale)) {
      error(
          "swamped",
          stated
              + ", beside a signal of at most "
              + Figures.of(Math.min(signal, fullScale), 5)
              + " LSB: the output can be silent, stuck or far too loud",
          moreStateBits());
    }
    if (bound > arithmetic.maxErrorLsb().orElse(Double.POSITIVE_INFINITY)) {
      double limit = arithmetic.maxErrorLsb().orElseThrow();
      error(
          "error-bound",
          stated + ", and max_error_lsb is " + Figures.of(limit, 6),
          limit <= 0.5
              ? "rounding the output takes 0.5 LSB by itself; raise max_error_lsb"
              : moreStateBits() + "; or raise max_error_lsb");
    }
  }

  private void overflow() {
    double level = analysis.safeLevel();
    if (arithmetic.scaling() == Arithmetic.Scaling.L1 || level == 0) {
      error("overflow", "rounding errors alone can fill a state's word", moreStateBits());
      return;
    }
    String when =
        " once the input exceeds "
            + Figures.atLeast(100 * level, 3)
            + " % of full scale; below that the error is at most "
            + Figures.atMost(analysis.errorLsb(), 3)
            + " LSB";
    String hint =
        (arithmetic.format().isCmsis()
                ? "keep the input below that; format = \"fixed\""
                : "scaling = \"l1\"")
            + " rules it out for every input";
    findings.add(
        candidate.fit().blueprint().overflow() == Blueprint.Overflow.WRAP
            ? new Finding("wraps-inside", Severity.WARNING, "a state can wrap" + when, hint)
            : new Finding("clamps-inside", Severity.WARNING, "a state can clamp" + when, hint));
  }
}
