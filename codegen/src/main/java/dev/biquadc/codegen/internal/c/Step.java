package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Schedule;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The sections between two places where a single value passes, which are one C function. In a
 * cascade that is one section.
 *
 * @param input the node that it takes; negative for the caller's sample
 * @param output the node that it returns
 */
record Step(Datapath datapath, List<Schedule.Block> blocks, int input, int output) {
  /** The whole datapath as one. */
  static Step whole(Datapath datapath) {
    return new Step(datapath, Schedule.of(datapath), -1, datapath.nodes().size() - 1);
  }

  /** The datapath, cut wherever it can be. */
  static List<Step> of(Datapath datapath) {
    List<Schedule.Block> blocks = Schedule.of(datapath);
    List<Step> steps = new ArrayList<>();
    int first = 0;
    int input = -1;
    for (int section = 1; section < datapath.sections(); section++) {
      List<Integer> crossing = crossing(datapath, section);
      if (crossing.size() == 1) {
        steps.add(new Step(datapath, blocks.subList(first, section + 1), input, crossing.get(0)));
        first = section + 1;
        input = crossing.get(0);
      }
    }
    steps.add(
        new Step(
            datapath, blocks.subList(first, blocks.size()), input, datapath.nodes().size() - 1));
    return steps;
  }

  /** The nodes up to a section that later ones read, as they are or delayed. */
  private static List<Integer> crossing(Datapath datapath, int section) {
    return datapath.nodes().stream()
        .filter(node -> node.section() > section)
        .flatMap(node -> node.op().operands().stream())
        .map(operand -> Schedule.origin(datapath, operand))
        .filter(origin -> datapath.node(origin).section() <= section)
        .distinct()
        .toList();
  }

  /** Such as "section2", or "sections1to3". */
  String name() {
    int first = Math.max(1, blocks.get(0).section());
    int last = Math.min(datapath.sections(), blocks.get(blocks.size() - 1).section());
    return first == last ? "section" + first : "sections" + first + "to" + last;
  }

  /** The nodes that a block computes. */
  List<Integer> evaluated(Schedule.Block block) {
    return block.nodes().stream()
        .filter(node -> !(datapath.node(node).op() instanceof Op.Delay))
        .toList();
  }

  /** The delays that a block reads, in order. */
  List<Integer> reads(Schedule.Block block) {
    return Stream.concat(evaluated(block).stream(), block.updates().stream())
        .flatMap(node -> datapath.node(node).op().operands().stream())
        .filter(operand -> datapath.node(operand).op() instanceof Op.Delay)
        .distinct()
        .sorted()
        .toList();
  }

  /** The delays that it moves on by a sample. A line that two steps share is the later one's. */
  List<Integer> updates() {
    return blocks.stream().flatMap(block -> block.updates().stream()).toList();
  }

  /** The delays that it reads or updates, and those that feed them. */
  Set<Integer> delays() {
    Set<Integer> delays = new TreeSet<>(updates());
    for (Schedule.Block block : blocks) {
      for (int read : reads(block)) {
        for (int node = read;
            datapath.node(node).op() instanceof Op.Delay delay;
            node = delay.source()) {
          delays.add(node);
        }
      }
    }
    return delays;
  }

  List<Integer> evaluated() {
    return blocks.stream().flatMap(block -> evaluated(block).stream()).toList();
  }
}
