package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.Line;
import dev.biquadc.codegen.internal.Schedule;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** The serial architecture: one multiplier and one accumulator, stepped through every product. */
final class Sequencer {
  private final QuantizedFilter filter;
  private final Datapath datapath;
  private final Netlist netlist;
  private final Timetable timetable;
  private final Logic logic;
  private final int stepBits;
  private final Net accumulator;
  private final Map<Integer, List<Line>> captures = new TreeMap<>();

  private Sequencer(QuantizedFilter filter, Netlist netlist) {
    this.filter = filter;
    this.netlist = netlist;
    datapath = filter.datapath();
    timetable = new Timetable(datapath);
    logic = new Logic(datapath, netlist);
    stepBits = new Range(0, timetable.last()).storedBits();
    accumulator =
        new Net("total", widest(slot -> datapath.node(slot.sum()).range().storedBits()), true);
  }

  static Map<String, Object> model(QuantizedFilter filter, Netlist netlist) {
    return new Sequencer(filter, netlist).model();
  }

  private int widest(ToIntFunction<Timetable.Slot> bits) {
    return timetable.slots().stream().mapToInt(bits).max().orElse(1);
  }

  private Map<String, Object> model() {
    Map<String, Object> model = new HashMap<>();
    logic.register(0, datapath.node(0).name());
    datapath.delays().forEach(delay -> logic.register(delay, datapath.node(delay).name()));
    netlist.close("The sample, and the state");
    for (Schedule.Block block : Schedule.of(datapath)) {
      declare(
          block.nodes().stream()
              .filter(node -> node > 0 && !(datapath.node(node).op() instanceof Op.Delay))
              .toList());
      netlist.close(Captions.section(filter, block.section()));
    }
    model.put("blocks", netlist.takeBlocks());
    if (!timetable.slots().isEmpty()) {
      model.put("multiplier", multiplier());
    }
    model.put("stepBits", stepBits);
    model.put("lastStep", timetable.last());
    model.put("load", logic.net(0).name() + " <= " + Logic.sample(datapath.input()) + ";");
    model.put(
        "resets",
        Line.model(
            datapath.delays().stream().map(delay -> Logic.clear(logic.net(delay))).toList()));
    model.put(
        "updates",
        Line.model(
            datapath.delays().stream()
                .map(delay -> Logic.assign(logic.net(delay), logic.net(datapath.source(delay))))
                .toList()));
    model.put("result", logic.net(datapath.nodes().size() - 1).fit(0, datapath.output().bits()));
    model.put("latency", timetable.last() + 1);
    model.put("clocksPerSample", timetable.last() + 1);
    return model;
  }

  private void declare(List<Integer> nodes) {
    for (int index : nodes) {
      if (timetable.isMultiplied(index)) {
        capture(index);
      } else if (timetable.total(index) < 0) {
        logic.evaluate(index, datapath.node(index).name());
      }
    }
  }

  /** A sum and its rounding are wires off the accumulator. What is read later gets a register. */
  private void capture(int sum) {
    List<Integer> tail =
        IntStream.range(sum, datapath.nodes().size())
            .filter(node -> timetable.total(node) == sum)
            .boxed()
            .toList();
    List<Integer> kept =
        tail.stream()
            .filter(
                node ->
                    node == datapath.nodes().size() - 1
                        || !tail.containsAll(datapath.readers(node)))
            .toList();
    for (int index : tail) {
      Node node = datapath.node(index);
      String name = node.name() + (kept.contains(index) ? "_next" : "");
      if (index == sum) {
        Net net = Net.of(name, node.range());
        logic.bind(
            index,
            netlist.wire(
                net, accumulator.fit(0, net.width()), "in step " + timetable.complete(sum)));
      } else {
        logic.evaluate(index, name);
      }
    }
    for (int index : kept) {
      Net next = logic.net(index);
      captures
          .computeIfAbsent(timetable.complete(sum), step -> new ArrayList<>())
          .add(Logic.assign(logic.register(index, datapath.node(index).name()), next));
    }
  }

  /** A term's shift goes into its constant as far as that has room, and then into its operand. */
  private Map<String, Object> multiplier() {
    int total = accumulator.width();
    int coefficientBits =
        Math.min(
            total,
            widest(slot -> new Range(slot.term().multiplier(), slot.term().multiplier()).bits()));
    ToIntFunction<Op.Term> raise =
        term ->
            Math.max(
                0,
                term.shift()
                    - Math.max(
                        0,
                        coefficientBits - new Range(term.multiplier(), term.multiplier()).bits()));
    int operandBits =
        Math.min(
            total,
            widest(
                slot ->
                    datapath.node(slot.term().source()).range().bits()
                        + raise.applyAsInt(slot.term())));
    List<Line> fetches = new ArrayList<>();
    Map<Integer, String> starts = new LinkedHashMap<>();
    for (Timetable.Slot slot : timetable.slots()) {
      Op.Term term = slot.term();
      int raised = raise.applyAsInt(term);
      Node sum = datapath.node(slot.sum());
      fetches.add(
          new Line(
              step(slot.step())
                  + ": begin coefficient <= "
                  + Net.literal(
                      BigInteger.valueOf(term.multiplier()).shiftLeft(term.shift() - raised),
                      coefficientBits)
                  + "; operand <= "
                  + logic.net(term.source()).fit(raised, operandBits)
                  + "; end",
              sum.name() + ": " + Captions.coefficient(datapath, sum, term)));
      starts.putIfAbsent(slot.sum(), step(slot.step() + Timetable.TO_PRODUCT));
    }
    return Map.of(
        "operandBits",
        operandBits,
        "coefficientBits",
        coefficientBits,
        "totalBits",
        total,
        "fetches",
        Line.model(fetches),
        "starts",
        List.copyOf(starts.values()),
        "captures",
        captures.entrySet().stream()
            .map(
                entry ->
                    Map.of("step", step(entry.getKey()), "lines", Line.model(entry.getValue())))
            .toList());
  }

  private String step(int number) {
    return Net.literal(number, stepBits);
  }
}
