package dev.biquadc.quantize.datapath;

import dev.biquadc.core.Knob;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The knobs of a datapath and the tables that they index. A knob is turned between two steps, and
 * changes nothing but the {@link Op.Coefficient} nodes of its tables. A position past the end is
 * the last.
 *
 * @param positions where each knob is after a reset or priming
 */
public record Knobs(List<Knob> knobs, List<CoefficientTable> tables, List<Integer> positions) {
  /** Those of a fixed filter. */
  public static final Knobs NONE = new Knobs(List.of(), List.of(), List.of());

  public Knobs {
    knobs = List.copyOf(knobs);
    tables = List.copyOf(tables);
    positions = List.copyOf(positions);
  }

  public boolean isEmpty() {
    return knobs.isEmpty();
  }

  /** The same, starting at other positions. */
  public Knobs at(List<Integer> others) {
    return new Knobs(knobs, tables, others);
  }

  /** The same with one knob turned. */
  public Knobs turned(int knob, int position) {
    List<Integer> others = new ArrayList<>(positions);
    others.set(knob, Math.max(0, Math.min(position, knobs.get(knob).size() - 1)));
    return at(others);
  }

  /** Every combination of some knobs' positions, the last fastest, with the others as they are. */
  public List<List<Integer>> settings(List<Integer> turning) {
    List<Knobs> all = List.of(this);
    for (int knob : turning) {
      all =
          all.stream()
              .flatMap(
                  before ->
                      IntStream.range(0, knobs.get(knob).size())
                          .mapToObj(position -> before.turned(knob, position)))
              .toList();
    }
    return all.stream().map(Knobs::positions).toList();
  }

  /** A coefficient's integer at the present positions. */
  public long value(Op.Coefficient coefficient) {
    CoefficientTable table = tables.get(coefficient.table());
    int last = table.knobs().size() - 1;
    int line = 0;
    for (int knob : table.knobs().subList(0, last)) {
      line = line * knobs.get(knob).size() + positions.get(knob);
    }
    int position = positions.get(table.knobs().get(last));
    int row = line * table.line() + (position >> table.strideShift());
    long below = table.rows().get(row).get(coefficient.column());
    int between = position & ((1 << table.strideShift()) - 1);
    return between == 0
        ? below
        : below
            + (((table.rows().get(row + 1).get(coefficient.column()) - below) * between)
                >> table.strideShift());
  }

  /** The power of two that a coefficient's integer is over. */
  public int shift(Op.Coefficient coefficient) {
    return tables.get(coefficient.table()).shifts().get(coefficient.column());
  }
}
