package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.codegen.internal.CodeLine;
import dev.biquadc.quantize.datapath.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The declarations of a module, in titled blocks. */
final class Netlist {
  private final String module;
  private final List<Net> nets = new ArrayList<>();
  private final List<Map<String, Object>> blocks = new ArrayList<>();
  private List<CodeLine> lines = new ArrayList<>();

  Netlist(String module) {
    this.module = module;
  }

  /** A net to declare. It does not take the module's own name, which would draw a warning. */
  Net net(String name, int width, boolean signed) {
    return new Net(name.equals(module) ? name + "_net" : name, width, signed);
  }

  /** The same, to hold a node. */
  Net net(String name, Node node) {
    return net(name, Net.widthOf(node), node.range().min() < 0);
  }

  Net wire(Net net, String expression, String comment) {
    return declare(net, "wire " + net.declaration() + " = " + expression + ";", comment);
  }

  Net register(Net net, String comment) {
    return declare(net, "reg  " + net.declaration() + ";", comment);
  }

  private Net declare(Net net, String code, String comment) {
    nets.add(net);
    lines.add(new CodeLine(code, comment));
    return net;
  }

  /** Ends a block with what was declared since the last. */
  void close(String title) {
    if (!lines.isEmpty()) {
      blocks.add(Map.of("title", title, "lines", CodeLine.model(lines)));
      lines = new ArrayList<>();
    }
  }

  /** The blocks so far, which it then forgets. */
  List<Map<String, Object>> takeBlocks() {
    List<Map<String, Object>> taken = List.copyOf(blocks);
    blocks.clear();
    return taken;
  }

  /** The bits that nothing reads, such as those that a rounding drops. Ask last. */
  List<String> unread() {
    return nets.stream().flatMap(net -> net.unread().stream()).toList();
  }
}
