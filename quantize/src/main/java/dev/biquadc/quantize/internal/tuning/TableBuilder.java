package dev.biquadc.quantize.internal.tuning;

import dev.biquadc.quantize.Taps;
import dev.biquadc.quantize.datapath.CoefficientTable;
import dev.biquadc.quantize.datapath.Knobs;
import dev.biquadc.quantize.datapath.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Rounds the coefficients of one stage's settings into a table, of those that a knob moves. */
final class TableBuilder {
  /**
   * Values that differ by less than this, beside their size, differ only by the designer's
   * rounding.
   */
  private static final double SAME = 1e-9;

  private final TunedStage stage;
  private final Numbers numbers;
  private final int positions;
  private final List<double[]> moving = new ArrayList<>();
  private final List<Integer> shifts = new ArrayList<>();

  /** A coefficient: a constant, or a column of the table. */
  record Source(Taps constant, int column) {}

  TableBuilder(TunedStage stage, Knobs knobs, Numbers numbers) {
    this.stage = stage;
    this.numbers = numbers;
    positions = knobs.knobs().get(stage.knobs().get(stage.knobs().size() - 1)).size();
  }

  /**
   * Adds coefficients that share a binary point, each with its value at every setting. They get a
   * width, and at most a shift.
   */
  List<Source> add(List<double[]> group, int bits, int mostShift) {
    double largest = group.stream().flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
    // The row past the end of an interpolated table continues the last ones, and can be larger.
    int shift =
        numbers == Numbers.INTEGER
            ? Math.min(mostShift, bits - 2 - Math.getExponent(largest * 1.25))
            : 60 - Math.getExponent(largest);
    List<Source> sources = new ArrayList<>();
    for (double[] values : group) {
      DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
      if (all.getMax() - all.getMin() <= SAME * largest) {
        int digits = 36 - Math.getExponent(largest);
        double value =
            Math.abs(all.getAverage()) <= SAME * largest
                ? 0
                : Math.scalb(Math.rint(Math.scalb(all.getAverage(), digits)), -digits);
        sources.add(
            new Source(
                largest == 0
                    ? new Taps(List.of(0L), 0)
                    : Taps.reduced(shift, integer(value, shift)),
                -1));
      } else {
        sources.add(new Source(new Taps(List.of(0L), shift), moving.size()));
        moving.add(values);
        shifts.add(shift);
      }
    }
    return sources;
  }

  private long integer(double value, int shift) {
    return (long) Math.rint(Math.scalb(numbers.round(value), shift));
  }

  boolean isEmpty() {
    return moving.isEmpty();
  }

  /** The entries of a table with a row for each setting. */
  int entries() {
    return moving.size() * stage.settings().size();
  }

  /** The table with a row for every 2^strideShift positions of the last knob. */
  CoefficientTable table(int strideShift) {
    int stride = 1 << strideShift;
    int last = positions - 1;
    int line = strideShift == 0 ? positions : last / stride + 2;
    List<List<Long>> rows = new ArrayList<>();
    for (int start = 0; start < stage.settings().size(); start += positions) {
      for (int row = 0; row < line; row++) {
        List<Long> entries = new ArrayList<>();
        for (int column = 0; column < moving.size(); column++) {
          double[] values = moving.get(column);
          int before = last / stride * stride;
          double value =
              row * stride <= last
                  ? values[start + row * stride]
                  : values[start + before]
                      + (values[start + last] - values[start + before])
                          * stride
                          / Math.max(1, last - before);
          entries.add(integer(value, shifts.get(column)));
        }
        rows.add(entries);
      }
    }
    return new CoefficientTable(stage.knobs(), strideShift, line, shifts, rows);
  }

  /** The most that interpolating may skip: the last knob keeps a few rows. */
  int mostStrideShift() {
    return numbers == Numbers.INTEGER ? Math.max(0, Math.getExponent(positions / 8.0)) : 0;
  }
}
