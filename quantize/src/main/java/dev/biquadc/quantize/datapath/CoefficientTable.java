package dev.biquadc.quantize.datapath;

import java.util.List;
import java.util.LongSummaryStatistics;

/**
 * Coefficients that knobs move, as integers over 2^shift. In floating point each is exactly a
 * float.
 *
 * <p>The rows run through the positions of the knobs, the last knob fastest. That knob has a row
 * for each position if {@code strideShift} is 0. Otherwise it has one for every 2^strideShift
 * positions and one more past the end, and a position between two rows a and b has {@code a + ((b -
 * a) * (position mod 2^strideShift) >> strideShift)}. That product fits 63 bits. Floating point has
 * no such tables.
 *
 * @param knobs indices into {@link Knobs#knobs}
 * @param line the rows that the last knob has
 * @param shifts one for each column
 */
public record CoefficientTable(
    List<Integer> knobs, int strideShift, int line, List<Integer> shifts, List<List<Long>> rows) {
  public CoefficientTable {
    knobs = List.copyOf(knobs);
    shifts = List.copyOf(shifts);
    rows = rows.stream().map(List::copyOf).toList();
  }

  /** The integers that a column has at any position. */
  public Range range(int column) {
    LongSummaryStatistics all = rows.stream().mapToLong(row -> row.get(column)).summaryStatistics();
    return new Range(all.getMin(), all.getMax());
  }
}
