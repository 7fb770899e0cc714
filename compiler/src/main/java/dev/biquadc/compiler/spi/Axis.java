package dev.biquadc.compiler.spi;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One side of a chart. */
public record Axis(String label, String unit, double min, double max, boolean log) {
  /** Over these values, with a little room at both ends. Those that are not finite are left out. */
  public static Axis around(String label, String unit, DoubleStream values) {
    DoubleSummaryStatistics span =
        values.filter(value -> Math.abs(value) < 1e100).summaryStatistics();
    double min = span.getCount() == 0 ? 0 : span.getMin();
    double max = span.getCount() == 0 ? 1 : span.getMax();
    double room = Math.max(0.06 * (max - min), Math.max(1e-12, 1e-9 * Math.abs(max)));
    return new Axis(label, unit, min - room, max + room, false);
  }

  /** Where a value lies, from 0 at the least to 1 at the most. */
  public double share(double value) {
    return log
        ? StrictMath.log(value / min) / StrictMath.log(max / min)
        : (value - min) / (max - min);
  }

  /** The value at a share of the way. */
  public double at(double share) {
    return log ? min * StrictMath.pow(max / min, share) : min + share * (max - min);
  }

  /** Round values, at most about this many. */
  public List<Double> ticks(int most) {
    if (log && max / min > 8) {
      int first = (int) Math.floor(StrictMath.log10(min));
      double decades = StrictMath.log10(max / min);
      int stride = (int) Math.ceil(decades / most);
      return IntStream.rangeClosed(first, first + (int) decades + 1)
          .filter(power -> power % stride == 0)
          .boxed()
          .flatMap(
              power ->
                  (3 * decades <= most ? Stream.of(1, 2, 5) : Stream.of(1))
                      .map(digit -> Double.valueOf(digit + "e" + power)))
          .filter(tick -> tick >= min * 0.999 && tick <= max)
          .toList();
    }
    double rough = (max - min) / most;
    double power = StrictMath.pow(10, Math.floor(StrictMath.log10(rough)));
    double step =
        DoubleStream.of(1, 2, 5, 10)
            .map(digit -> digit * power)
            .filter(size -> size >= rough)
            .findFirst()
            .orElse(rough);
    return IntStream.rangeClosed(0, most + 1)
        .mapToObj(i -> (Math.ceil(min / step) + i) * step + 0.0)
        .filter(tick -> tick <= max + 1e-9 * step)
        .toList();
  }

  /**
   * A tick, with the digits that tell it from its neighbours, in the notation of the whole axis.
   */
  public String text(double tick) {
    BigDecimal value = BigDecimal.valueOf(tick).round(new MathContext(11)).stripTrailingZeros();
    if (tick != 0 && needsExponents()) {
      int exponent = value.precision() - value.scale() - 1;
      return value.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }
    if (unit.equals("Hz") && max >= 1e7 && tick >= 1e6) {
      return value.scaleByPowerOfTen(-6).toPlainString() + "M";
    }
    return unit.equals("Hz") && max >= 10_000 && tick >= 1000
        ? value.scaleByPowerOfTen(-3).toPlainString() + "k"
        : value.toPlainString();
  }

  private boolean needsExponents() {
    double largest = Math.max(Math.abs(min), Math.abs(max));
    return largest >= 1e12 || (log ? min < 1e-6 : largest < 1e-4);
  }
}
