package dev.biquadc.codegen.internal;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The order in which straight-line code visits a datapath. */
public final class Schedule {
  private Schedule() {}

  /**
   * The nodes that one section evaluates, and then the delays that it updates.
   *
   * @param updates each before the delay that it copies from
   */
  public record Block(int section, List<Integer> nodes, List<Integer> updates) {}

  /**
   * One block for each stage. A delay is read in the first block that needs it and updated in the
   * last, so few values are live at once.
   */
  public static List<Block> of(Datapath datapath) {
    int size = datapath.nodes().size();
    int[] firstUse = new int[size];
    int[] lastUse = new int[size];
    Arrays.fill(firstUse, Integer.MAX_VALUE);
    for (int i = 0; i < size; i++) {
      Node node = datapath.node(i);
      if (node.op() instanceof Op.Delay) {
        continue;
      }
      lastUse[i] = Math.max(lastUse[i], node.section());
      for (int operand : node.op().operands()) {
        if (operand != origin(datapath, operand)) {
          int origin = origin(datapath, operand);
          firstUse[origin] = Math.min(firstUse[origin], node.section());
          lastUse[origin] = Math.max(lastUse[origin], node.section());
        }
      }
    }
    List<Block> blocks = new ArrayList<>();
    for (int section = 0; section <= datapath.sections() + 1; section++) {
      List<Integer> nodes = new ArrayList<>();
      List<Integer> updates = new ArrayList<>();
      for (int delay : datapath.delays()) {
        if (firstUse[origin(datapath, delay)] == section) {
          nodes.add(delay);
        }
        if (lastUse[origin(datapath, delay)] == section) {
          updates.add(0, delay);
        }
      }
      for (int i = 0; i < size; i++) {
        if (datapath.node(i).section() == section && origin(datapath, i) == i) {
          nodes.add(i);
        }
      }
      blocks.add(new Block(section, nodes, updates));
    }
    return blocks;
  }

  /** The node at the head of a delay's line; any other node is its own. */
  public static int origin(Datapath datapath, int node) {
    return datapath.node(node).op() instanceof Op.Delay delay
        ? origin(datapath, delay.source())
        : node;
  }
}
