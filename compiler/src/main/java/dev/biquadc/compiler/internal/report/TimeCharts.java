package dev.biquadc.compiler.internal.report;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.spi.Axis;
import dev.biquadc.core.Cascade;
import dev.biquadc.quantize.SectionReport;
import dev.biquadc.quantize.Verdict;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The impulse and step responses, for as long as they take to settle or to run away. */
final class TimeCharts {
  private static final int LONGEST = 1 << 20;
  private static final int MOST_RUNS = 600;

  private final Verdict verdict;
  private final double sampleRateHz;
  private final int length;

  TimeCharts(CheckedFilter filter) {
    verdict = filter.verdict();
    sampleRateHz = filter.file().design().sampleRateHz();
    double radius =
        verdict.sections().stream().mapToDouble(SectionReport::poleRadius).max().orElse(0);
    length =
        radius == 1
            ? 2000
            : (int)
                Math.min(
                    LONGEST,
                    4 / Math.abs(StrictMath.log(radius)) + 4 * verdict.sections().size() + 8);
  }

  Chart impulse() {
    return chart("impulse", "Impulse response", cascade -> cascade.impulseResponse(length));
  }

  Chart step() {
    return chart("step", "Step response", cascade -> cascade.stepResponse(length));
  }

  private Chart chart(String id, String title, Function<Cascade, double[]> response) {
    double[] ideal = response.apply(verdict.ideal());
    double[] real = response.apply(verdict.realized());
    int[] kept = extremes(real);
    boolean slow = length > 2 * sampleRateHz;
    double period = (slow ? 1 : 1000) / sampleRateHz;
    double[] times = Arrays.stream(kept).mapToDouble(n -> n * period).toArray();
    return Chart.half(
            id,
            title,
            new Axis("time", slow ? "s" : "ms", 0, (length - 1) * period, false),
            Axis.around(
                "output",
                "full scale",
                DoubleStream.concat(DoubleStream.of(0), Arrays.stream(real))))
        .line("ideal", "ideal", times, Arrays.stream(kept).mapToDouble(n -> ideal[n]).toArray())
        .line("quantized", "real", times, Arrays.stream(kept).mapToDouble(n -> real[n]).toArray());
  }

  /** The lowest and the highest sample of each run, so that thinning out loses no ringing. */
  private static int[] extremes(double[] samples) {
    int run = samples.length / MOST_RUNS + 1;
    Comparator<Integer> byValue = Comparator.comparingDouble(n -> samples[n]);
    return IntStream.iterate(0, start -> start < samples.length, start -> start + run)
        .flatMap(
            start -> {
              List<Integer> places =
                  IntStream.range(start, Math.min(samples.length, start + run)).boxed().toList();
              return IntStream.of(
                      Collections.min(places, byValue), Collections.max(places, byValue))
                  .sorted();
            })
        .distinct()
        .toArray();
  }
}
