package dev.biquadc.compiler.internal.report;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.spi.Axis;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.OutputLimits;
import dev.biquadc.core.Plant;
import dev.biquadc.core.Zpk;
import dev.biquadc.core.spi.NumberText;
import dev.biquadc.quantize.Loop;
import dev.biquadc.quantize.QuantizedFilter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Time responses from the bit-exact simulator, where limits or a loop make the size matter. */
final class SimulatedCharts {
  private static final int SHORTEST = 32;
  private static final int LONGEST = 200_000;

  /** A response is drawn no farther than this many times full scale. */
  private static final double RUNAWAY = 4;

  private final QuantizedFilter filter;
  private final Cascade ideal;
  private final OutputLimits limits;
  private final boolean integrates;

  SimulatedCharts(CheckedFilter checked) {
    filter = checked.quantized();
    ideal = filter.verdict().ideal();
    limits = filter.design().limits().orElse(OutputLimits.FULL_SCALE);
    integrates = filter.datapath().integrator().isPresent();
  }

  /** To an impulse and to a step. An integrator's step is sized to reach a limit. */
  List<Chart> responses() {
    Zpk zpk = ideal.zpk();
    double slowest =
        DoubleStream.concat(
                zpk.poles().stream().mapToDouble(pole -> Math.abs(StrictMath.log(pole.abs()))),
                zpk.zeros().stream()
                    .filter(zero -> integrates)
                    .mapToDouble(zero -> zero.subtract(1).abs()))
            .filter(rate -> rate > 1e-10)
            .min()
            .orElse(1);
    int length = length(4 / slowest + 4 * ideal.sections().size());
    double impulse = size(ideal.impulseResponse(length), 0.8, 1);
    double step = size(ideal.stepResponse(length), integrates ? 1.25 : 0.8, 1);
    return List.of(
        response(
            "impulse",
            "Impulse response",
            IntStream.range(0, length).mapToDouble(n -> n == 0 ? impulse : 0).toArray()),
        response(
            "step", "Step response", DoubleStream.generate(() -> step).limit(length).toArray()));
  }

  private Chart response(String id, String title, double[] input) {
    double[] output = Arrays.stream(input).map(SampledSystem.of(filter)::step).toArray();
    long offset = filter.datapath().outputOffset();
    return shaded(chart(id, title, "output", ideal.filter(input), output, 0))
        .caption(
            "The input is "
                + NumberText.of(input[0], 3)
                + " of full scale."
                + cut(input.length)
                + (offset == 0
                    ? ""
                    : " The output is unsigned: 0 here is the code " + offset + "."));
  }

  /** The measurement and the controller's output, after a step of the setpoint. */
  List<Chart> closedLoop(Plant plant) {
    double rate = filter.design().sampleRateHz();
    Plant.Sampled sampled = plant.sampled(rate);
    Loop loop = filter.verdict().loop().orElseThrow();
    int length =
        length(
            loop.stable()
                ? 1.5
                    * new ClosedLoop(
                            SampledSystem.of(filter.verdict().realized()), sampled, 1, LONGEST)
                        .settling()
                : 20 * rate / loop.crossoverHz().orElse(rate / 10));
    // An unstable loop has no peak, so the controller's first samples give the size.
    double setpoint =
        loop.stable()
            ? size(
                new ClosedLoop(SampledSystem.of(filter.verdict().realized()), sampled, 1, length)
                    .drive(),
                0.8,
                0.5)
            : size(ideal.stepResponse(4), 0.1, 0.5);
    ClosedLoop wanted = new ClosedLoop(SampledSystem.of(ideal), sampled, setpoint, length);
    ClosedLoop got = new ClosedLoop(SampledSystem.of(filter), sampled, setpoint, length);
    return List.of(
        chart(
                "loopStep",
                "Closed loop: step response",
                "measurement",
                wanted.measured(),
                got.measured(),
                setpoint)
            .shape("circle", -1e9, setpoint, 1e9, setpoint)
            .caption(
                "The setpoint steps to "
                    + NumberText.of(setpoint, 3)
                    + " of full scale. This is the bit-exact controller with the plant's model."
                    + cut(length)),
        shaded(
            chart(
                "loopDrive",
                "Closed loop: the controller's output",
                "output",
                wanted.drive(),
                got.drive(),
                0)));
  }

  private static int length(double samples) {
    return (int) Math.max(SHORTEST, Math.min(LONGEST, samples));
  }

  private static String cut(int length) {
    return length < LONGEST ? "" : " Only the first " + LONGEST + " samples are simulated.";
  }

  /** The input, a whole code, that takes a unit response this share of the way to a limit. */
  private double size(double[] unit, double share, double most) {
    double peak =
        Arrays.stream(unit)
            .filter(Double::isFinite)
            .reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
    double ahead = peak < 0 ? limits.min() : limits.max();
    double behind = peak < 0 ? limits.max() : limits.min();
    // The input is positive, unless the limits leave that way far less room than the other.
    double limit = Math.signum(peak) * (4 * ahead + behind) >= 0 ? ahead : behind;
    double size = share * limit / peak;
    double lsb =
        Math.scalb(1.0, filter.datapath().isFloat() ? -24 : 1 - filter.datapath().input().bits());
    return Math.copySign(
        Math.max(lsb, lsb * Math.rint(Math.min(most - lsb, Math.abs(size)) / lsb)), size);
  }

  private Chart shaded(Chart chart) {
    return chart
        .shape("mask", -1e9, limits.max(), 1e9, limits.max(), 1e9, 1e9, -1e9, 1e9)
        .shape("mask", -1e9, limits.min(), 1e9, limits.min(), 1e9, -1e9, -1e9, -1e9);
  }

  private Chart chart(
      String id, String title, String label, double[] wanted, double[] got, double shown) {
    int[] kept =
        TimeCharts.extremes(
            Arrays.stream(got).takeWhile(value -> Math.abs(value) < RUNAWAY).toArray());
    double rate = filter.design().sampleRateHz();
    boolean slow = got.length > 2 * rate;
    double period = (slow ? 1 : 1000) / rate;
    double[] times = Arrays.stream(kept).mapToDouble(n -> n * period).toArray();
    double[] drawn = Arrays.stream(kept).mapToDouble(n -> got[n]).toArray();
    return Chart.half(
            id,
            title,
            new Axis("time", slow ? "s" : "ms", 0, (got.length - 1) * period, false),
            Axis.around(
                label,
                "full scale",
                DoubleStream.concat(DoubleStream.of(0, shown), Arrays.stream(drawn))))
        .line(
            "ideal, without limits",
            "ideal",
            times,
            Arrays.stream(kept).mapToDouble(n -> wanted[n]).toArray())
        .line("bit-exact", "real", times, drawn);
  }
}
