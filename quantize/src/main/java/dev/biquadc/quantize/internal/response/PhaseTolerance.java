package dev.biquadc.quantize.internal.response;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;

/**
 * How far a response's phase may stray from an ideal one's, and the proof that it does not.
 *
 * <p>For the quotient Q of the two, 4 sin^2(phase / 2) = (|Q - 1|^2 - (|Q| - 1)^2) / |Q|. So bounds
 * on magnitudes bound the phase.
 *
 * @param knee below this gain of the ideal response, near its zeros, the phase is free
 */
public record PhaseTolerance(double degrees, double knee) {
  private static final int MAX_SPLITS = 50_000;

  private record Stretch(
      FrequencyInterval span, PowerCurve ideal, PowerCurve quotient, PowerCurve error) {}

  /** Empty if it is proved; otherwise a frequency in rad/sample where it fails, or nearly does. */
  public OptionalDouble check(Transfer ideal, Transfer real) {
    double limit = 2 * StrictMath.sin(Math.toRadians(Math.min(degrees, 180)) / 2);
    Deque<Stretch> open = new ArrayDeque<>();
    open.push(
        new Stretch(
            FrequencyInterval.WHOLE,
            ideal.power(),
            real.over(ideal).power(),
            real.relativeErrorFrom(ideal).power()));
    for (int splits = 0; !open.isEmpty(); splits++) {
      Stretch next = open.pop();
      if (next.ideal.ceiling() <= knee
          || chord(next.error.ceiling(), next.quotient.floor(), next.quotient.ceiling()) <= limit) {
        continue;
      }
      double start = next.quotient.start();
      if ((next.ideal.start() > knee && chord(next.error.start(), start, start) > limit)
          || next.span.isPoint()
          || splits > MAX_SPLITS) {
        return OptionalDouble.of(next.span.lowOmega());
      }
      List<PowerCurve> ideals = next.ideal.halves();
      List<PowerCurve> quotients = next.quotient.halves();
      List<PowerCurve> errors = next.error.halves();
      for (int i = 1; i >= 0; i--) {
        open.push(new Stretch(next.span.half(i), ideals.get(i), quotients.get(i), errors.get(i)));
      }
    }
    return OptionalDouble.empty();
  }

  /** The most that 2 sin(phase / 2) can be, given the most of |Q - 1| and the range of |Q|. */
  private static double chord(double error, double least, double most) {
    double radial = Math.max(0, Math.max(least - 1, 1 - most));
    return Math.sqrt(Math.max(0, error * error - radial * radial) / least);
  }
}
