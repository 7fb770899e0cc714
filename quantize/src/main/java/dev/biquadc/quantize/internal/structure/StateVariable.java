package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.Taps;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.commons.numbers.core.DD;

/**
 * The state-variable filter with trapezoidal integrators (Zavalishin, The Art of VA Filter Design,
 * chapter 4), with its first state scaled so that the loop takes two multiplies. With s' for the
 * value of one sample ago:
 *
 * <pre>
 * u  = x - s1' - s2'                           high-pass
 * s1 = s1' + f u                               band-pass
 * s2 = s2' + g (s1 + s1')                      low-pass
 * y  = hp u + bp (s1 + s1') + lp (s2 + s2')
 * </pre>
 *
 * <p>Near z = 1 the coefficients are small where a direct form's are nearly -2 and 1. Each has a
 * binary point of its own, so a pole keeps its relative place however near it is. A zero at 1, at
 * -1 or on the circle is a coefficient that is exactly 0. For poles nearer to -1, every s' changes
 * sign.
 */
public final class StateVariable implements SectionStructure {
  private static final List<String> NAMES = List.of("f", "g", "hp", "bp", "lp", "sign");

  /** A sum of coefficients that is this small beside them is meant to be 0. */
  private static final double ZERO = 0x1p-50;

  @Override
  public boolean suits(RealSection section) {
    return section.a().size() == 2 && section.poleRadius() > 0 && section.transfer().isStable();
  }

  @Override
  public List<String> names(List<Taps> coefficients) {
    return NAMES;
  }

  @Override
  public List<Taps> quantize(RealSection section, CoefficientRounding rounding) {
    int sign = section.a().get(0) <= 0 ? 1 : -1;
    double a1 = sign * section.a().get(0);
    double a2 = section.a().get(1);
    double b0 = section.b().get(0);
    double b1 = sign * section.b().get(1);
    double b2 = section.b().get(2);
    boolean firstOrder = a2 == 0 && b2 == 0;
    double atOne = DD.ofSum(1, a1).add(a2).doubleValue();
    double f = firstOrder ? atOne : (1 - a2) + atOne / 2;
    return List.of(
        rounding.alone(f),
        rounding.alone(firstOrder ? 0 : atOne / 2 / f),
        rounding.feedforward(List.of(sum(b0, -b1, b2) / (firstOrder ? 2 : 4))),
        rounding.feedforward(
            List.of(firstOrder ? sum(b0, b1, 0) / 2 / f : sum(b0, 0, -b2) / 2 / f)),
        rounding.feedforward(List.of(firstOrder ? 0 : sum(b0, b1, b2) / 2 / atOne)),
        new Taps(List.of((long) sign), 0));
  }

  private static double sum(double first, double second, double third) {
    double sum = DD.ofSum(first, second).add(third).doubleValue();
    return Math.abs(sum) <= ZERO * Math.max(Math.abs(first), Math.abs(second)) ? 0 : sum;
  }

  /** A first-order section has no second state, and its first is the low-pass. */
  @Override
  public Signal build(SectionBuilder builder, List<Taps> coefficients, Signal input) {
    long sign = coefficients.get(5).integers().get(0);
    List<Long> feedback = builder.errorFeedback() == 0 ? List.of() : List.of(sign);
    BiFunction<Integer, List<Addend>, List<Addend>> times =
        (index, signals) -> builder.times(NAMES.get(index), coefficients.get(index), () -> signals);
    boolean secondOrder = coefficients.get(1).value(0) != 0 || coefficients.get(4).value(0) != 0;
    Signal s1 = builder.state(1);
    Signal s2 = builder.state(2);
    Addend old1 = Addend.of(builder.delayed(s1, 1), sign);
    List<Addend> old2 = secondOrder ? List.of(Addend.of(builder.delayed(s2, 1), sign)) : List.of();
    List<Addend> guard = builder.guard(s1);

    List<Addend> difference = new ArrayList<>(List.of(Addend.of(input), old1.negated()));
    old2.forEach(old -> difference.add(old.negated()));
    List<Addend> high =
        List.of(Addend.of(builder.store(builder.state("u"), difference, List.of())));
    builder.integrate(
        s1, old1, join(times.apply(0, high), secondOrder ? List.of() : guard, List.of()), feedback);
    boolean banded = coefficients.get(1).value(0) != 0 || coefficients.get(3).value(0) != 0;
    List<Addend> band = banded ? builder.fold("band", List.of(Addend.of(s1), old1)) : List.of();
    List<Addend> low = List.of();
    if (secondOrder) {
      builder.integrate(s2, old2.get(0), join(times.apply(1, band), guard, List.of()), feedback);
      low =
          coefficients.get(4).value(0) == 0
              ? low
              : builder.fold("low", List.of(Addend.of(s2), old2.get(0)));
    }
    return builder.store(
        builder.output(),
        join(times.apply(2, high), times.apply(3, band), times.apply(4, low)),
        List.of());
  }

  private static List<Addend> join(List<Addend> first, List<Addend> second, List<Addend> third) {
    return Stream.of(first, second, third).flatMap(List::stream).toList();
  }
}
