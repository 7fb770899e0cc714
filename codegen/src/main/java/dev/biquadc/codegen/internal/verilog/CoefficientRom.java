package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.codegen.internal.CodeLine;
import dev.biquadc.core.Knob;
import dev.biquadc.core.spi.NumberText;
import dev.biquadc.quantize.datapath.CoefficientTable;
import dev.biquadc.quantize.datapath.Knobs;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Some columns of a table, as a case statement. Its address is the knobs' positions side by side,
 * and an interpolated column has its rise to the next row beside it, so one read is enough.
 */
final class CoefficientRom {
  /** A part of each row: a column's value, or its rise to the next row. */
  private record Field(Net net, int column, boolean rise) {}

  private final Netlist netlist;
  private final CoefficientTable table;
  private final List<Knob> knobs;
  private final List<Net> positions;
  private final List<Field> fields = new ArrayList<>();

  /**
   * Declares the ROM, and reads it.
   *
   * @param columns the nodes that it serves, by their columns
   * @param registers that hold the positions, by each knob's index
   */
  CoefficientRom(
      Netlist netlist,
      Knobs all,
      int index,
      SortedMap<Integer, Node> columns,
      Map<Integer, Net> registers) {
    this.netlist = netlist;
    table = all.tables().get(index);
    knobs = table.knobs().stream().map(all.knobs()::get).toList();
    positions =
        table.knobs().stream().map(knob -> Objects.requireNonNull(registers.get(knob))).toList();
    columns.forEach(
        (column, node) -> {
          fields.add(new Field(netlist.net(node.name() + "_row", node), column, false));
          if (table.strideShift() > 0) {
            int bits =
                IntStream.range(0, table.rows().size())
                    .filter(row -> (row + 1) % table.line() != 0)
                    .mapToLong(row -> rise(row, column))
                    .mapToInt(rise -> new Range(rise, rise).bits())
                    .max()
                    .orElse(1);
            fields.add(new Field(netlist.net(node.name() + "_rise", bits, true), column, true));
          }
        });
    int section = columns.values().iterator().next().section();
    declare("table" + (index + 1) + "_" + section);
    netlist.close(
        "By "
            + knobs.stream().map(Knob::name).collect(Collectors.joining(" and "))
            + ": "
            + fields.stream().map(field -> field.net.name()).collect(Collectors.joining(", ")));
  }

  private long rise(int row, int column) {
    return (row + 1) % table.line() == 0
        ? 0
        : table.rows().get(row + 1).get(column) - table.rows().get(row).get(column);
  }

  /** The low bits of a knob's position that lie between two rows. */
  private int stride(int knob) {
    return knob == knobs.size() - 1 ? table.strideShift() : 0;
  }

  private int addressBits(int knob) {
    return Math.max(1, positions.get(knob).width() - stride(knob));
  }

  private String address(IntFunction<String> part) {
    return concatenation(IntStream.range(0, knobs.size()).mapToObj(part).toList());
  }

  private static String concatenation(List<String> parts) {
    return parts.size() == 1 ? parts.get(0) : "{" + String.join(", ", parts) + "}";
  }

  private void declare(String name) {
    int width = fields.stream().mapToInt(field -> field.net.width()).sum();
    Net function = netlist.net(name, width, false);
    Net address =
        netlist.net(
            name + "_address",
            IntStream.range(0, knobs.size()).map(this::addressBits).sum(),
            false);
    netlist.line(
        CodeLine.of(
            "function " + function.declaration() + "(input " + address.declaration() + ");"));
    netlist.line(CodeLine.of("  case (" + address.name() + ")"));
    for (int row = 0; row < table.rows().size(); row++) {
      item(function, row).ifPresent(netlist::line);
    }
    netlist.line(
        CodeLine.of("    default: " + function.name() + " = " + Net.literal(0, width) + ";"));
    netlist.line(CodeLine.of("  endcase"));
    netlist.line(CodeLine.of("endfunction"));
    Net read =
        netlist.wire(
            netlist.net(name + "_data", width, false),
            function.name()
                + "("
                + address(knob -> positions.get(knob).fit(-stride(knob), addressBits(knob)))
                + ")",
            "");
    int low = width;
    for (Field field : fields) {
      low -= field.net.width();
      netlist.wire(field.net, read.fit(-low, field.net.width()), "");
    }
  }

  /** A row's case item. The row past the end has none, since it only gives the last rise. */
  private Optional<CodeLine> item(Net function, int row) {
    int last = knobs.size() - 1;
    int[] at = new int[knobs.size()];
    at[last] = (row % table.line()) << table.strideShift();
    if (at[last] >= knobs.get(last).size()) {
      return Optional.empty();
    }
    int line = row / table.line();
    for (int knob = last - 1; knob >= 0; knob--) {
      at[knob] = line % knobs.get(knob).size();
      line /= knobs.get(knob).size();
    }
    List<String> data =
        fields.stream()
            .map(
                field ->
                    Net.literal(
                        field.rise
                            ? rise(row, field.column)
                            : table.rows().get(row).get(field.column),
                        field.net.width()))
            .toList();
    return Optional.of(
        new CodeLine(
            "    "
                + address(knob -> Net.literal(at[knob] >> stride(knob), addressBits(knob)))
                + ": "
                + function.name()
                + " = "
                + concatenation(data)
                + ";",
            IntStream.rangeClosed(0, last)
                .mapToObj(knob -> NumberText.of(knobs.get(knob).values().get(at[knob]), 10))
                .collect(Collectors.joining(", "))));
  }

  /** The expression of a column. It interpolates with an adder a bit, so it takes no multiplier. */
  String value(int column, Net result) {
    List<Net> own =
        fields.stream().filter(field -> field.column == column).map(Field::net).toList();
    String below = own.get(0).fit(0, result.width());
    int stride = table.strideShift();
    if (stride == 0) {
      return below;
    }
    Net rise = own.get(1);
    Net position = positions.get(positions.size() - 1);
    int bits = rise.width() + stride;
    Net part =
        netlist.wire(
            netlist.net(result.name() + "_between", bits, true),
            IntStream.range(0, stride)
                .mapToObj(
                    bit ->
                        "("
                            + position.bit(bit)
                            + " ? "
                            + rise.fit(bit, bits)
                            + " : "
                            + Net.literal(0, bits)
                            + ")")
                .collect(Collectors.joining(" + ")),
            "");
    return below + " + " + part.fit(-stride, result.width());
  }
}
