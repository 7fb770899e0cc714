package dev.biquadc.codegen.internal.jvm;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A run of sections that fits one method. HotSpot never compiles a method of over 8000 bytes, so a
 * long filter is cut into several. A delay line belongs to the group that computes its head.
 *
 * @param first a section's number, where 0 is the input stage
 */
record SectionGroup(Datapath datapath, int first, int last) {
  /** Nodes and products in a group. None takes more than 50 bytes of code. */
  private static final int BUDGET = 144;

  static List<SectionGroup> of(Datapath datapath) {
    int[] costs = new int[datapath.sections() + 2];
    for (Node node : datapath.nodes()) {
      costs[node.section()] += 1 + (node.op() instanceof Op.Sum sum ? sum.terms().size() : 0);
    }
    List<SectionGroup> groups = new ArrayList<>();
    int first = 0;
    int cost = costs[0];
    for (int section = 1; section <= datapath.sections(); section++) {
      if (section > 1 && cost + costs[section] > BUDGET) {
        groups.add(new SectionGroup(datapath, first, section - 1));
        first = section;
        cost = 0;
      }
      cost += costs[section];
    }
    groups.add(new SectionGroup(datapath, first, datapath.sections() + 1));
    return groups;
  }

  boolean covers(int section) {
    return first <= section && section <= last;
  }

  boolean owns(int node) {
    return covers(datapath.node(datapath.origin(node)).section());
  }

  List<Integer> delays() {
    return datapath.delays().stream().filter(this::owns).toList();
  }

  /** The nodes of earlier groups that this one reads. */
  List<Integer> imports() {
    return crossing(true);
  }

  /** The nodes of this group that later ones read. */
  List<Integer> exports() {
    return crossing(false);
  }

  private List<Integer> crossing(boolean inward) {
    return IntStream.range(0, datapath.size())
        .filter(reader -> owns(reader) == inward)
        .boxed()
        .flatMap(reader -> datapath.node(reader).op().operands().stream())
        .filter(node -> owns(node) != inward && !(datapath.node(node).op() instanceof Op.Constant))
        .distinct()
        .sorted()
        .toList();
  }

  /** Such as "1 to 9". */
  String span() {
    return Math.max(1, first) + " to " + Math.min(last, datapath.sections());
  }

  /** Such as "Sections1To9", to end a method's name. */
  String suffix() {
    return "Sections" + span().replace(" to ", "To");
  }
}
