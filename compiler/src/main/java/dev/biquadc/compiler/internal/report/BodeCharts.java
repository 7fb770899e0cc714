package dev.biquadc.compiler.internal.report;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.spi.Axis;
import dev.biquadc.compiler.spi.Spectrum;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Plant;
import dev.biquadc.core.spi.NumberText;
import dev.biquadc.quantize.Loop;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The open loop of the quantized controller and the sampled plant, with its margins marked. */
final class BodeCharts {
  private static final double DEPTH_DB = 100;

  private final Loop loop;
  private final Cascade open;
  private final int delay;
  private final Spectrum spectrum;

  /** Whole turns, which put the phase margin above -180 degrees. */
  private final double offsetDeg;

  BodeCharts(CheckedFilter filter, Plant plant) {
    Plant.Sampled sampled = plant.sampled(filter.file().design().sampleRateHz());
    loop = filter.verdict().loop().orElseThrow();
    open =
        new Cascade(
            Stream.of(filter.verdict().realized(), sampled.cascade())
                .flatMap(cascade -> cascade.sections().stream())
                .toList());
    delay = sampled.delaySamples();
    spectrum = Spectrum.of(filter).around(open);
    offsetDeg =
        loop.crossoverHz().stream()
            .map(hz -> -360 * turns(rawDegrees(omega(hz))))
            .findFirst()
            .orElse(0);
  }

  List<Chart> charts() {
    double[] hertz = spectrum.hertz();
    double[] gains = spectrum.sample(open::magnitudeDb);
    double[] phases = spectrum.sample(this::degrees);
    Chart gain =
        Chart.half(
                "loopGain",
                "Open loop: gain",
                spectrum.axis(),
                Axis.around(
                    "gain",
                    "dB",
                    DoubleStream.concat(
                        DoubleStream.of(0, -loop.gainMarginDb().orElse(0)),
                        Arrays.stream(gains).filter(db -> db > -DEPTH_DB))))
            .shape("circle", hertz[0], 0, spectrum.axis().max(), 0)
            .line("controller and plant", "real", hertz, gains);
    Chart phase =
        Chart.half(
                "loopPhase",
                "Open loop: phase",
                spectrum.axis(),
                Axis.around(
                    "phase",
                    "degrees",
                    DoubleStream.concat(
                        DoubleStream.of(-180),
                        Arrays.stream(phases).filter(angle -> Math.abs(angle + 180) < 400))))
            .shape("circle", hertz[0], -180, spectrum.axis().max(), -180)
            .line("controller and plant", "real", hertz, phases);
    String gainText =
        "The phase never crosses -180 degrees, so there is no gain margin to measure.";
    if (loop.gainMarginDb().isPresent()) {
      double db = loop.gainMarginDb().getAsDouble();
      double hz = phaseCrossoverHz(hertz, phases, db);
      mark(gain, "gain margin", hz, 0, -db);
      gainText =
          "The measured gain margin is "
              + NumberText.of(db, 4)
              + " dB, at "
              + (hz > hertz[0] ? NumberText.typed(hz, 4) : "0")
              + " Hz.";
    }
    String phaseText = "The gain never crosses 0 dB, so there is no phase margin to measure.";
    if (loop.crossoverHz().isPresent()) {
      double hz = loop.crossoverHz().getAsDouble();
      double margin = loop.phaseMarginDeg().orElseThrow();
      mark(phase, "phase margin", Math.max(hz, hertz[0]), -180, margin - 180);
      phaseText =
          "The measured phase margin is "
              + NumberText.of(margin, 4)
              + " degrees, at "
              + NumberText.typed(hz, 4)
              + " Hz.";
    }
    return List.of(
        gain.caption(gainText + (loop.stable() ? "" : " The closed loop is unstable.")),
        phase.caption(phaseText));
  }

  private static void mark(Chart chart, String name, double hz, double from, double to) {
    chart
        .shape("bad", hz, from, hz, to)
        .marks(name, "bad", "ring", new double[] {hz}, new double[] {to});
  }

  /** Of the ends and the places where the phase passes half a turn, the one with this margin. */
  private double phaseCrossoverHz(double[] hertz, double[] phases, double marginDb) {
    Stream<Double> crossings =
        IntStream.range(1, hertz.length)
            .filter(i -> turns(phases[i] + 180) != turns(phases[i - 1] + 180))
            .mapToObj(i -> crossing(hertz[i - 1], hertz[i]));
    return Stream.concat(crossings, Stream.of(hertz[0], spectrum.axis().max()))
        .min(Comparator.comparingDouble(hz -> Math.abs(open.magnitudeDb(omega(hz)) + marginDb)))
        .orElseThrow();
  }

  private double crossing(double lowHz, double highHz) {
    double before = turns(degrees(omega(lowHz)) + 180);
    double hz = lowHz;
    for (double step = (highHz - lowHz) / 2; step > 1e-12 * highHz; step /= 2) {
      hz += turns(degrees(omega(hz + step)) + 180) == before ? step : 0;
    }
    return hz;
  }

  /** The whole turns by which an angle lies above the range from -360 to 0. */
  private static double turns(double degrees) {
    return Math.ceil(degrees / 360);
  }

  private double omega(double hz) {
    return 2 * Math.PI * hz / spectrum.sampleRateHz();
  }

  private double degrees(double omega) {
    return rawDegrees(omega) + offsetDeg;
  }

  private double rawDegrees(double omega) {
    return Math.toDegrees(open.phase(omega) - delay * omega);
  }
}
