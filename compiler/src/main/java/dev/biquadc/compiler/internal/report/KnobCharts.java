package dev.biquadc.compiler.internal.report;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.spi.Axis;
import dev.biquadc.compiler.spi.Spectrum;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Knob;
import dev.biquadc.core.spi.NumberText;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The family of curves of each knob, with the other knobs where they start. */
final class KnobCharts {
  /** The style sheet has a tone for each. */
  private static final int MOST_CURVES = 9;

  private static final double DEPTH_DB = 60;

  private record Curve(String name, Spectrum spectrum, Cascade filter) {
    double[] gainsDb() {
      return spectrum.sample(filter::magnitudeDb);
    }
  }

  private KnobCharts() {}

  static List<Chart> of(CheckedFilter filter) {
    return IntStream.range(0, filter.file().knobs().size())
        .mapToObj(index -> family(filter, index))
        .toList();
  }

  private static Chart family(CheckedFilter filter, int index) {
    Knob knob = filter.file().knobs().get(index);
    int count = Math.min(MOST_CURVES, knob.size());
    List<CheckedFilter> turned =
        IntStream.range(0, count)
            .mapToObj(i -> knob.values().get(i * (knob.size() - 1) / (count - 1)))
            .map(value -> filter.at(List.of(knob.name() + "=" + value)))
            .toList();
    // One axis that suits every position, though they may differ in their corners and their rates.
    List<Axis> axes = turned.stream().map(at -> Spectrum.of(at).axis()).toList();
    OptionalDouble logFrom = axes.stream().filter(Axis::log).mapToDouble(Axis::min).min();
    Axis frequency =
        new Axis(
            "frequency",
            "Hz",
            logFrom.orElse(0),
            axes.stream().mapToDouble(Axis::max).max().orElseThrow(),
            logFrom.isPresent());
    List<Curve> curves = turned.stream().map(at -> curve(at, index, frequency)).toList();
    DoubleSummaryStatistics gains =
        curves.stream()
            .flatMapToDouble(curve -> Arrays.stream(curve.gainsDb()))
            .filter(Double::isFinite)
            .summaryStatistics();
    double depthDb =
        filter.quantized().datapath().integrator().isPresent() ? 2 * DEPTH_DB : DEPTH_DB;
    Axis gain =
        Axis.around(
            "magnitude",
            "dB",
            DoubleStream.of(gains.getMax(), Math.max(gains.getMin(), gains.getMax() - depthDb)));
    String id = "knob-" + knob.name();
    String title = "Knob " + knob.name();
    Chart chart =
        filter.file().knobs().size() == 1
            ? Chart.wide(id, title, frequency, gain)
            : Chart.half(id, title, frequency, gain);
    for (int i = 0; i < count; i++) {
      Curve curve = curves.get(i);
      chart.line(
          curve.name,
          "tone" + i * (MOST_CURVES - 1) / (count - 1),
          curve.spectrum.hertz(),
          curve.gainsDb());
    }
    return chart.caption(
        "The quantized filter at "
            + count
            + " of "
            + knob.size()
            + " positions"
            + (filter.file().knobs().size() > 1
                ? ", with the other knobs where they start."
                : "."));
  }

  private static Curve curve(CheckedFilter turned, int index, Axis frequency) {
    Knob knob = turned.file().knobs().get(index);
    Spectrum spectrum = Spectrum.of(turned).along(frequency);
    return new Curve(
        NumberText.of(knob.values().get(knob.initial()), 6), spectrum, turned.verdict().realized());
  }
}
