package dev.biquadc.core.internal.transforms;

import dev.biquadc.core.Cascade;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.spi.Decibels;
import dev.biquadc.core.spi.FrequencyGrid;
import dev.biquadc.core.spi.NumberText;
import dev.biquadc.core.spi.Peak;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;

/**
 * How far a digital filter's magnitude lies from that of the analog filter that it was made from.
 *
 * <p>The distance in dB has no bound where only one of the two has a zero or an undamped pole, and
 * the bilinear transform puts zeros at Nyquist. So the band and the levels that count are limited.
 */
public final class AnalogDistance {
  /** In rad/sample: 20 kHz at a rate of 48 kHz. */
  private static final double HIGHEST_OMEGA = 2 * Math.PI * 5 / 12;

  /** Gains count down to 80 dB below the analog peak. */
  private static final double FLOOR = 1e-4;

  /** A distance is large from 3 dB, where a gain is within 40 dB of the analog peak. */
  private static final double LARGE_DB = 3;

  private static final double FLOOR_FOR_LARGE = 0.01;

  /** An undamped pole has no peak, so the gain this near to it, in proportion, stands for one. */
  private static final double BESIDE_POLE = 0.01;

  private final Rational analog;
  private final Cascade digital;
  private final Digitizer digitizer;
  private final double[] grid;
  private final double peak;
  private final double ceiling;

  /** For an analog filter in rad/sample. */
  public AnalogDistance(Rational analog, Cascade digital, Digitizer digitizer) {
    this.analog = analog;
    this.digital = digital;
    this.digitizer = digitizer;
    List<Complex> roots = analog.zeros().plus(analog.poles()).all();
    double[] marks =
        roots.stream()
            .flatMapToDouble(s -> DoubleStream.of(s.abs() / 2, s.abs(), s.getImaginary()))
            .toArray();
    grid = FrequencyGrid.between(digital.zpk(), lowestOmega(roots), HIGHEST_OMEGA, marks).omegas();
    double[] undamped =
        analog.poles().pairs().stream()
            .filter(pole -> Math.abs(pole.getReal()) <= 1e-9 * pole.abs())
            .mapToDouble(Complex::abs)
            .toArray();
    peak =
        Arrays.stream(grid)
            .filter(w -> Arrays.stream(undamped).allMatch(p -> Math.abs(w / p - 1) > BESIDE_POLE))
            .map(analog::analogMagnitude)
            .filter(Double::isFinite)
            .max()
            .orElse(1);
    ceiling = undamped.length == 0 ? Double.MAX_VALUE : peak;
  }

  /** Whether the distance is more than the method's user will have bargained for. */
  public boolean isLarge() {
    // The bilinear transform steepens a low-pass beyond its pass band, and is chosen for that.
    double floor =
        digitizer.keepsMagnitude() && isLowpass()
            ? analog.analogMagnitude(0) / 2
            : FLOOR_FOR_LARGE * peak;
    return Decibels.ofGain(Peak.of(ratio(floor), grid).value()) > LARGE_DB;
  }

  /** The worst distance, and where it is. */
  public String describe() {
    double floor = FLOOR * peak;
    Peak worst = Peak.of(ratio(floor), grid);
    double ours = digitizer.gain(digital, worst.omega());
    double theirs = analog.analogMagnitude(worst.omega());
    double distanceDb = Decibels.ofGain(worst.value());
    String band =
        "from "
            + digitizer.hz(grid[0])
            + " to "
            + digitizer.hz(HIGHEST_OMEGA)
            + ", the response by "
            + digitizer.name();
    if (distanceDb < 0.001) {
      return band + " is within a measured 0.001 dB of the analog filter";
    }
    boolean limited = Math.min(ours, theirs) < floor || Math.max(ours, theirs) > ceiling;
    return band
        + " is at worst a measured "
        + NumberText.typed(distanceDb, 3)
        + (limited ? " dB or more " : " dB ")
        + (ours < theirs ? "under" : "over")
        + " the analog filter, at "
        + digitizer.hz(worst.omega());
  }

  /** The larger gain over the smaller, with both held between the floor and the ceiling. */
  private DoubleUnaryOperator ratio(double floor) {
    double least = Math.max(floor, Double.MIN_NORMAL);
    return omega -> {
      double ours = Math.max(least, Math.min(ceiling, digitizer.gain(digital, omega)));
      double theirs = Math.max(least, Math.min(ceiling, analog.analogMagnitude(omega)));
      double ratio = Math.max(ours / theirs, theirs / ours);
      // Exactly on a pole there is no gain to compare; the points beside it speak for it.
      return Double.isNaN(ratio) ? 1 : ratio;
    };
  }

  /** Whether it passes 0 Hz and falls from there, with no zeros but those of a stop band. */
  private boolean isLowpass() {
    double atDc = analog.analogMagnitude(0);
    return analog.poles().count() > 0
        && analog.zeros().reals().isEmpty()
        && Double.isFinite(atDc)
        && analog.analogMagnitude(1e3 * HIGHEST_OMEGA) < atDc / 10;
  }

  /** Zero, or with a root there, the power of ten in Hz at least an octave below the next root. */
  private double lowestOmega(List<Complex> roots) {
    if (roots.stream().allMatch(root -> root.abs() > 0)) {
      return 0;
    }
    double omega =
        roots.stream()
            .mapToDouble(root -> root.abs() / 2)
            .filter(half -> half > 0)
            .reduce(HIGHEST_OMEGA / 100, Math::min);
    double oneHz = 2 * Math.PI / digitizer.sampleRateHz();
    return oneHz * StrictMath.pow(10, Math.floor(StrictMath.log10(omega / oneHz)));
  }
}
