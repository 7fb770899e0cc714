package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.Taps;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.core.DD;

/**
 * The state-variable filter for a section that knobs move. Unlike {@link StateVariable} it leaves
 * both states at their natural scale, in which one norm shrinks at every frequency and Q, for real
 * poles too. With s' for the value of one sample ago:
 *
 * <pre>
 * s1 = s1' + f (x - s2') - d s1'
 * s2 = s2' + g (s1 + s1')
 * y  = c0 x + c1 (s1 + s1') + c2 (s2 + s2')
 * </pre>
 *
 * <p>Of the first order, s1 is s1' + f (x - s1'), and there is no s2.
 *
 * @param order the highest that the section has at any setting, from 0 to 2
 */
public record MovingStateVariable(int order) implements SectionStructure {
  /** The coefficients, in order. The first {@link #IN_LOOP} are inside the loop. */
  public static final List<String> NAMES = List.of("f", "d", "g", "c0", "c1", "c2");

  public static final int IN_LOOP = 3;

  /** The real coefficients of a stable section. */
  public double[] values(RealSection section) {
    List<Double> b = section.b();
    double a2 = section.a().get(1);
    double atOne = DD.ofSum(1, section.a().get(0)).add(a2).doubleValue();
    double atMinusOne = DD.ofDifference(1, section.a().get(0)).add(a2).doubleValue();
    double high = DD.ofDifference(b.get(0), b.get(1)).add(b.get(2)).doubleValue() / atMinusOne;
    double low = DD.ofSum(b.get(0), b.get(1)).add(b.get(2)).doubleValue() / atOne;
    if (order < 2) {
      return new double[] {order * atOne, 0, 0, high, (low - high) / 2, 0};
    }
    double g = Math.sqrt(atOne / atMinusOne);
    double f = g * atMinusOne / 2;
    double damping = (1 - a2) / f;
    return new double[] {
      f,
      f * (g + damping),
      g,
      high,
      ((b.get(0) - b.get(2)) / f - damping * high) / 2,
      (low - high) / 2
    };
  }

  @Override
  public List<String> names(List<Taps> coefficients) {
    return NAMES;
  }

  @Override
  public List<Taps> quantize(RealSection section, CoefficientRounding rounding) {
    double[] values = values(section);
    return IntStream.range(0, values.length)
        .mapToObj(
            i -> i < IN_LOOP ? rounding.alone(values[i]) : rounding.feedforward(List.of(values[i])))
        .toList();
  }

  @Override
  public Signal build(SectionBuilder builder, List<Taps> coefficients, Signal input) {
    BiFunction<Integer, Supplier<List<Addend>>, List<Addend>> times =
        (index, signals) -> builder.times(NAMES.get(index), coefficients.get(index), signals);
    List<Addend> output = new ArrayList<>(times.apply(3, () -> List.of(Addend.of(input))));
    if (order > 0) {
      List<Long> feedback = builder.errorFeedback() == 0 ? List.of() : List.of(1L);
      Signal s1 = builder.state(1);
      Signal s2 = builder.state(2);
      Addend old1 = Addend.of(builder.delayed(s1, 1));
      Addend old2 = order == 2 ? Addend.of(builder.delayed(s2, 1)) : old1;
      List<Addend> guard = builder.guard(s1);
      Signal u =
          builder.store(builder.state("u"), List.of(Addend.of(input), old2.negated()), List.of());
      List<Addend> step = new ArrayList<>(times.apply(0, () -> List.of(Addend.of(u))));
      step.addAll(order == 2 ? times.apply(1, () -> List.of(old1.negated())) : guard);
      builder.integrate(s1, old1, step, feedback);
      if (order == 2) {
        List<Addend> band = builder.fold("band", List.of(Addend.of(s1), old1));
        builder.integrate(
            s2,
            old2,
            Stream.concat(times.apply(2, () -> band).stream(), guard.stream()).toList(),
            feedback);
        output.addAll(times.apply(4, () -> band));
        output.addAll(times.apply(5, () -> builder.fold("low", List.of(Addend.of(s2), old2))));
      } else {
        output.addAll(times.apply(4, () -> builder.fold("low", List.of(Addend.of(s1), old1))));
      }
    }
    return builder.store(builder.output(), output, List.of());
  }
}
