package dev.biquadc.codegen.internal.jvm;

import dev.biquadc.quantize.datapath.Datapath;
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
    for (int node = 0; node < datapath.size(); node++) {
      // Clearing, copying or testing a column of a wide node costs about as much as a product.
      int columns =
          datapath.node(node).isWide() ? datapath.node(node).bits() / Integer.SIZE + 1 : 0;
      costs[datapath.node(node).section()] += 1 + datapath.terms(node).size() + columns;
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
    List<Integer> constants = datapath.all(Op.Constant.class);
    return IntStream.range(0, datapath.size())
        .filter(reader -> owns(reader) == inward)
        .boxed()
        .flatMap(reader -> datapath.node(reader).op().operands().stream())
        .filter(node -> owns(node) != inward && !constants.contains(node))
        .distinct()
        .sorted()
        .toList();
  }

  /** Such as "1 to 9". */
  String span() {
    return span(" to ");
  }

  private String span(String between) {
    return Math.max(1, first) + between + Math.min(last, datapath.sections());
  }

  /** Such as "Sections1To9", to end a method's name. */
  String suffix() {
    return "Sections" + span("To");
  }
}
