package dev.biquadc.compiler.internal.report;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.spi.Axis;
import dev.biquadc.compiler.spi.Spectrum;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Mask;
import dev.biquadc.core.Stage;
import dev.biquadc.core.spi.Decibels;
import dev.biquadc.core.spi.NumberText;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The magnitude over its mask, the pass band, the phase and the group delay. */
final class FrequencyCharts {
  /** This far below the peak, the delay of a signal no longer matters. */
  private static final double FAINT_DB = 40;

  /** An integrator's peak is only where the axis begins, so far more below it matters. */
  private static final double CONTROLLER_DEPTH_DB = 100;

  private final CheckedFilter filter;
  private final Cascade ideal;
  private final Cascade real;
  private final Spectrum spectrum;
  private final List<Mask.Band> bands;
  private final double peakDb;
  private final boolean integrates;

  FrequencyCharts(CheckedFilter filter) {
    this.filter = filter;
    ideal = filter.verdict().ideal();
    real = filter.verdict().realized();
    spectrum = Spectrum.of(filter);
    List<Stage> stages = filter.file().design().stages();
    // The mask of one stage says nothing about the product of several.
    bands = stages.size() > 1 ? List.of() : stages.get(0).mask().map(Mask::bands).orElse(List.of());
    peakDb = spectrum.peakDb();
    integrates = filter.quantized().datapath().integrator().isPresent();
  }

  Chart magnitude() {
    double stopDb =
        bands.stream()
            .mapToDouble(band -> Decibels.ofGain(band.maxGain()))
            .min()
            .orElse(peakDb - 70);
    double lowestDb = Arrays.stream(spectrum.sample(real::magnitudeDb)).min().orElse(stopDb);
    Axis gain =
        Axis.around(
            "magnitude",
            "dB",
            DoubleStream.of(
                peakDb + 1,
                Math.min(
                    peakDb - 3,
                    Math.max(stopDb - 30, Math.min(lowestDb, bands.isEmpty() ? peakDb : stopDb)))));
    Chart chart =
        both(
            masked(Chart.wide("magnitude", "Magnitude", spectrum.axis(), gain)),
            spectrum,
            cascade -> cascade::magnitudeDb);
    return chart.caption(
        !filter.verdict().stable()
            ? "The filter is unstable, so it has no steady response: these curves are only its transfer function on the unit circle."
            : bands.isEmpty()
                ? "The specification is the ideal curve, to within "
                    + NumberText.of(filter.file().arithmetic().maxDeviationDb(), 6)
                    + (integrates
                        ? " dB, with more room where its gain is very small. The integrator's gain rises without end toward 0 Hz."
                        : " dB where that is within 20 dB of its peak.")
                : "The response must stay out of the shaded mask. The ideal curve is the design that was quantized, with its margin.");
  }

  /** An integrator has no pass band, and its phase matters as much as its gain. */
  List<Chart> closeUps() {
    Function<Cascade, DoubleUnaryOperator> gain = cascade -> cascade::magnitudeDb;
    return integrates
        ? List.of(
            difference("difference", "What quantization changed in gain", "dB", spectrum, gain),
            difference(
                "phaseDifference",
                "What quantization changed in phase",
                "degrees",
                spectrum,
                cascade -> omega -> Math.toDegrees(cascade.phase(omega))))
        : List.of(
            passband(),
            difference("difference", "What quantization changed", "dB", passSpectrum(), gain));
  }

  private Chart passband() {
    Spectrum close = passSpectrum();
    double lowDb =
        bands.stream()
            .filter(band -> !band.isStopband())
            .mapToDouble(band -> Decibels.ofGain(band.minGain()))
            .min()
            .orElse(peakDb - 3);
    double highDb =
        bands.stream().mapToDouble(band -> Decibels.ofGain(band.maxGain())).max().orElse(peakDb);
    double room = (highDb - lowDb) * (bands.isEmpty() ? 0.05 : 0.25);
    Axis gain =
        Axis.around(
            "magnitude", "dB", DoubleStream.of(lowDb - room, Math.max(peakDb, highDb + room)));
    return both(
        masked(Chart.half("passband", "Pass band", close.axis(), gain)),
        close,
        cascade -> cascade::magnitudeDb);
  }

  private Chart difference(
      String id,
      String title,
      String unit,
      Spectrum close,
      Function<Cascade, DoubleUnaryOperator> curve) {
    double[] gap =
        close.sample(
            omega ->
                ideal.magnitudeDb(omega) > peakDb - (integrates ? CONTROLLER_DEPTH_DB : 20)
                    ? curve.apply(real).applyAsDouble(omega)
                        - curve.apply(ideal).applyAsDouble(omega)
                    : Double.NaN);
    return Chart.half(
            id,
            title,
            close.axis(),
            Axis.around(
                "quantized less ideal",
                unit,
                DoubleStream.concat(DoubleStream.of(0), Arrays.stream(gap))))
        .line("difference", "real", close.hertz(), gap);
  }

  Chart phase() {
    Axis degrees =
        Axis.around(
            "phase",
            "degrees",
            Arrays.stream(spectrum.sample(omega -> Math.toDegrees(real.phase(omega)))));
    return both(
        Chart.half("phase", "Phase", spectrum.axis(), degrees),
        spectrum,
        cascade -> omega -> Math.toDegrees(cascade.phase(omega)));
  }

  Chart groupDelay() {
    Function<Cascade, DoubleUnaryOperator> delay =
        cascade -> omega -> 1000 * cascade.groupDelay(omega) / spectrum.sampleRateHz();
    double[] audible =
        spectrum.sample(
            omega ->
                real.magnitudeDb(omega) > peakDb - (integrates ? CONTROLLER_DEPTH_DB : FAINT_DB)
                    ? delay.apply(real).applyAsDouble(omega)
                    : 0);
    return both(
        Chart.half(
            "delay",
            "Group delay",
            spectrum.axis(),
            Axis.around(
                "delay", "ms", DoubleStream.concat(DoubleStream.of(0), Arrays.stream(audible)))),
        spectrum,
        delay);
  }

  /** The mask's pass bands, or else all that is within 3 dB of the peak, with a little to spare. */
  private Spectrum passSpectrum() {
    double[] hertz = spectrum.hertz();
    double[] gains = spectrum.sample(real::magnitudeDb);
    double[] passed =
        bands.isEmpty()
            ? IntStream.range(0, hertz.length)
                .filter(i -> gains[i] >= peakDb - 3)
                .mapToDouble(i -> i == 0 ? 0 : hertz[i])
                .toArray()
            : bands.stream()
                .filter(band -> !band.isStopband())
                .flatMapToDouble(band -> DoubleStream.of(band.lowHz(), band.highHz()))
                .toArray();
    if (passed.length < 2 || passed[0] >= passed[passed.length - 1]) {
      return spectrum;
    }
    double spare = 0.08 * (passed[passed.length - 1] - passed[0]);
    return spectrum.within(
        Math.max(passed[0] - spare, passed[0] / 2), passed[passed.length - 1] + spare);
  }

  private Chart masked(Chart chart) {
    for (Mask.Band band : bands) {
      double top = Decibels.ofGain(band.maxGain());
      chart.shape(
          "mask",
          band.lowHz(),
          top,
          band.highHz(),
          top,
          band.highHz(),
          1e9,
          band.lowHz(),
          1e9,
          band.lowHz(),
          top);
      if (!band.isStopband()) {
        double bottom = Decibels.ofGain(band.minGain());
        chart.shape(
            "mask",
            band.lowHz(),
            bottom,
            band.highHz(),
            bottom,
            band.highHz(),
            -1e9,
            band.lowHz(),
            -1e9,
            band.lowHz(),
            bottom);
      }
    }
    return chart;
  }

  private Chart both(Chart chart, Spectrum over, Function<Cascade, DoubleUnaryOperator> curve) {
    return chart
        .line("ideal", "ideal", over.hertz(), over.sample(curve.apply(ideal)))
        .line("quantized", "real", over.hertz(), over.sample(curve.apply(real)));
  }
}
