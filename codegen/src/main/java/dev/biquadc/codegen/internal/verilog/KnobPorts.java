package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.codegen.internal.KnobText;
import dev.biquadc.core.Knob;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;

/** The input of each knob, and the registers that keep its position beside a sample. */
final class KnobPorts {

  private final Datapath datapath;
  private final List<Knob> knobs;
  private final Netlist netlist;
  private final List<Net> ports;

  KnobPorts(Datapath datapath, Netlist netlist) {
    this.datapath = datapath;
    this.netlist = netlist;
    knobs = datapath.knobs().knobs();
    ports = knobs.stream().map(knob -> netlist.port(knob.name(), bits(knob))).toList();
  }

  static int bits(Knob knob) {
    return new Range(0, knob.size() - 1).storedBits();
  }

  /** Declares a stage's register for each knob that these nodes depend on, by the knob's index. */
  Map<Integer, Net> registers(Collection<Integer> nodes, int stage) {
    Set<Integer> needed = new TreeSet<>();
    for (int node : nodes) {
      if (datapath.node(node).op() instanceof Op.Coefficient coefficient) {
        needed.addAll(datapath.knobs().tables().get(coefficient.table()).knobs());
      }
    }
    Map<Integer, Net> registers = new TreeMap<>();
    for (int index : needed) {
      Knob knob = knobs.get(index);
      Net net = netlist.net("knob_" + knob.name() + "_" + stage, bits(knob), false);
      registers.put(index, netlist.register(net, "[0, " + (knob.size() - 1) + "]"));
    }
    netlist.close("The positions that came with the sample");
    return registers;
  }

  /** A port's position, where one past the end is the last. */
  String position(int index) {
    Net port = ports.get(index);
    int size = knobs.get(index).size();
    String value = port.whole();
    String last = Net.literal(size - 1, port.width());
    return size == 1 << port.width() ? value : value + " > " + last + " ? " + last + " : " + value;
  }

  /** One statement that loads a sample and its positions, so that no stall can separate them. */
  static String load(String sample, Map<Integer, Net> registers, IntFunction<String> positions) {
    StringBuilder all = new StringBuilder(sample);
    registers.forEach(
        (knob, net) -> all.append(" " + net.name() + " <= " + positions.apply(knob) + ";"));
    return registers.isEmpty() ? sample : "begin " + all + " end";
  }

  /** The ports as templates see them. */
  List<Map<String, Object>> model() {
    return knobs.stream()
        .map(
            knob ->
                Map.<String, Object>of(
                    "name",
                    knob.name(),
                    "bits",
                    bits(knob),
                    "msb",
                    bits(knob) - 1,
                    "help",
                    KnobText.positions(knob)))
        .toList();
  }
}
