package dev.biquadc.compiler.internal.report;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.spi.Axis;
import dev.biquadc.quantize.SectionReport;
import dev.biquadc.quantize.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The impulse and step responses, for as long as they take to settle or to run away. */
final class TimeCharts {
  private static final int MOST_RUNS = 600;

  /** A response of more than {@link #MOST_RUNS} such stretches is drawn with gaps between them. */
  private static final int LONGEST_STRETCH = 2048;

  private final double sampleRateHz;
  private final long length;
  private final TimeResponse.Stretches stretches;
  private final TimeResponse ideal;
  private final TimeResponse real;
  private final String caption;

  TimeCharts(CheckedFilter filter) {
    Verdict verdict = filter.verdict();
    sampleRateHz = filter.file().design().sampleRateHz();
    double radius =
        verdict.sections().stream().mapToDouble(SectionReport::poleRadius).max().orElse(0);
    length =
        radius == 1
            ? 2000
            : (long) (4 / Math.abs(StrictMath.log(radius)) + 4 * verdict.sections().size() + 8);
    long stride = Long.highestOneBit(2 * (length / MOST_RUNS) + 1);
    stretches =
        new TimeResponse.Stretches(
            (int) (length / stride + 1), (int) Math.min(stride, LONGEST_STRETCH), stride);
    ideal = new TimeResponse(verdict.ideal(), stretches);
    real = new TimeResponse(verdict.realized(), stretches);
    List<String> notes = new ArrayList<>();
    if (stride > LONGEST_STRETCH) {
      notes.add(
          "This is drawn from the first " + LONGEST_STRETCH + " samples of every " + stride + ".");
    }
    long offset = filter.quantized().datapath().outputOffset();
    if (offset != 0) {
      notes.add("The output is unsigned: 0 here is the code " + offset + ".");
    }
    caption = String.join(" ", notes);
  }

  Chart impulse() {
    return chart("impulse", "Impulse response", ideal.impulse(), real.impulse());
  }

  Chart step() {
    return chart("step", "Step response", ideal.step(), real.step());
  }

  private Chart chart(String id, String title, double[] wanted, double[] got) {
    int[] kept = Arrays.stream(extremes(got)).filter(n -> stretches.time(n) < length).toArray();
    boolean slow = length > 2 * sampleRateHz;
    double period = (slow ? 1 : 1000) / sampleRateHz;
    double[] times = Arrays.stream(kept).mapToDouble(n -> stretches.time(n) * period).toArray();
    double[] drawn = Arrays.stream(kept).mapToDouble(n -> got[n]).toArray();
    return Chart.half(
            id,
            title,
            new Axis("time", slow ? "s" : "ms", 0, (length - 1) * period, false),
            Axis.around(
                "output",
                "full scale",
                DoubleStream.concat(DoubleStream.of(0), Arrays.stream(drawn))))
        .line("ideal", "ideal", times, Arrays.stream(kept).mapToDouble(n -> wanted[n]).toArray())
        .line("quantized", "real", times, drawn)
        .caption(caption);
  }

  /** The lowest and the highest sample of each run, so that thinning out loses no ringing. */
  static int[] extremes(double[] samples) {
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
