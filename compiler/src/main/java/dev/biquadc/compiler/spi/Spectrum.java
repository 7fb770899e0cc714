package dev.biquadc.compiler.spi;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.spi.FrequencyGrid;
import dev.biquadc.quantize.Verdict;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The frequencies at which to draw a filter: even along its axis, and dense round each pole and
 * zero.
 */
public final class Spectrum {
  private static final int EVEN_POINTS = 500;

  /** A corner below this share of Nyquist would be lost on a linear axis. */
  private static final double LOW = 0.04;

  private final double sampleRateHz;
  private final Axis axis;
  private final Cascade filter;
  private final double[] hertz;

  private Spectrum(double sampleRateHz, Axis axis, Cascade filter) {
    this.sampleRateHz = sampleRateHz;
    this.axis = axis;
    this.filter = filter;
    hertz = points();
  }

  /** Up to Nyquist; on a log axis, from well below the lowest corner. */
  public static Spectrum of(CheckedFilter filter) {
    double nyquist = filter.file().design().sampleRateHz() / 2;
    Verdict verdict = filter.verdict();
    double corner =
        verdict.ideal().zpk().poles().stream()
            .mapToDouble(
                pole ->
                    StrictMath.hypot(
                            StrictMath.log(pole.abs()),
                            StrictMath.atan2(pole.getImaginary(), pole.getReal()))
                        / Math.PI)
            .min()
            .orElse(1);
    double from =
        StrictMath.pow(10, Math.floor(StrictMath.log10(nyquist * Math.max(corner, 1e-8) / 4)));
    return new Spectrum(
        2 * nyquist,
        new Axis("frequency", "Hz", corner < LOW ? from : 0, nyquist, corner < LOW),
        verdict.realized());
  }

  /** The same between two frequencies. */
  public Spectrum within(double lowHz, double highHz) {
    double low = Math.max(axis.min(), lowHz);
    boolean log = axis.log() && (lowHz > 0 || highHz >= axis.max()) && highHz / low > 20;
    return new Spectrum(
        sampleRateHz,
        new Axis(
            axis.label(),
            axis.unit(),
            log ? low : Math.max(0, lowHz),
            Math.min(axis.max(), highHz),
            log),
        filter);
  }

  public double sampleRateHz() {
    return sampleRateHz;
  }

  public Axis axis() {
    return axis;
  }

  /** In rising order. */
  public double[] hertz() {
    return hertz.clone();
  }

  private double[] points() {
    DoubleStream even =
        IntStream.rangeClosed(0, EVEN_POINTS).mapToDouble(i -> axis.at((double) i / EVEN_POINTS));
    DoubleStream poles = Arrays.stream(FrequencyGrid.around(filter).omegas());
    DoubleStream zeros =
        filter.zpk().zeros().stream()
            .mapToDouble(
                zero -> StrictMath.atan2(zero.getImaginary(), zero.getReal()) * (1 + 1e-7));
    DoubleStream sharp =
        DoubleStream.concat(poles, zeros)
            .map(omega -> omega * sampleRateHz / (2 * Math.PI))
            .filter(hz -> hz > axis.min() && hz < axis.max());
    return DoubleStream.concat(even, sharp).sorted().distinct().toArray();
  }

  /**
   * A function of the frequency in rad/sample, at each of {@link #hertz}. It stays just off the
   * ends, where a zero has no phase.
   */
  public double[] sample(DoubleUnaryOperator curve) {
    return Arrays.stream(hertz)
        .map(
            hz ->
                curve.applyAsDouble(
                    Math.max(1e-12, Math.min(Math.PI - 1e-9, 2 * Math.PI * hz / sampleRateHz))))
        .toArray();
  }

  /** The highest gain of the quantized filter here, in dB; 0 if it has none. */
  public double peakDb() {
    return Arrays.stream(sample(filter::magnitudeDb)).filter(Double::isFinite).max().orElse(0);
  }
}
