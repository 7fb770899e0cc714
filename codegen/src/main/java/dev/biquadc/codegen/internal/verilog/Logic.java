package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.Line;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The nodes of a datapath as combinational logic. */
final class Logic {
  private final Datapath datapath;
  private final Netlist netlist;
  private final Adders adders;
  private final Map<Integer, Net> nets = new HashMap<>();

  Logic(Datapath datapath, Netlist netlist) {
    this.datapath = datapath;
    this.netlist = netlist;
    adders = new Adders(netlist);
  }

  Net net(int node) {
    return Objects.requireNonNull(nets.get(node));
  }

  /** From now on, this net is the node. */
  void bind(int node, Net net) {
    nets.put(node, net);
  }

  /** Declares a register that holds a node. */
  Net register(int index, String name) {
    Node node = datapath.node(index);
    bind(index, netlist.register(Net.of(name, node.range()), Captions.range(node)));
    return net(index);
  }

  /** The statement that gives a register the value of a net. */
  static Line assign(Net register, Net value) {
    return Line.of(register.name() + " <= " + value.fit(0, register.width()) + ";");
  }

  static Line clear(Net register) {
    return Line.of(register.name() + " <= " + Net.literal(0, register.width()) + ";");
  }

  /**
   * The input port as the input node's bits. Offset binary is two's complement with the top bit
   * turned.
   */
  static String sample(Op.Input input) {
    return input.unsigned()
        ? "{~in_data[" + (input.bits() - 1) + "], in_data[" + (input.bits() - 2) + ":0]}"
        : "in_data";
  }

  /** Declares a wire for a node that is neither the input nor a delay. */
  void evaluate(int index, String name) {
    Node node = datapath.node(index);
    Net net = Net.of(name, node.range());
    if (node.op() instanceof Op.Sum sum) {
      String expression =
          adders.sum(
              net,
              sum.terms(),
              source -> new Adders.Operand(net(source), datapath.node(source).range()));
      bind(index, netlist.wire(net, expression, formula(node, sum)));
    } else {
      bind(index, netlist.wire(net, unary((Op.Unary) node.op(), net.width()), ""));
    }
  }

  private String formula(Node node, Op.Sum sum) {
    return sum.terms().stream()
        .map(
            term ->
                Captions.coefficient(datapath, node, term)
                    + " "
                    + datapath.node(term.source()).name())
        .collect(Collectors.joining(" + "))
        .replace("+ -", "- ");
  }

  private String unary(Op.Unary op, int width) {
    Net source = net(op.source());
    if (op instanceof Op.Round round) {
      return rounded(source, round, width);
    }
    if (op instanceof Op.Residue) {
      Op.Round round = (Op.Round) datapath.node(op.source()).op();
      return net(round.source()).fit(0, width)
          + (width > round.shift() ? " - " + source.fit(round.shift(), width) : "");
    }
    String value = source.fit(0, width);
    if (op instanceof Op.Clamp clamp) {
      Range limits = Range.signed(clamp.bits());
      Range range = datapath.node(op.source()).range();
      if (range.min() < limits.min()) {
        value =
            source.sign()
                + " & ~&"
                + source.magnitudeFrom(clamp.bits() - 1)
                + " ? "
                + Net.literal(limits.min(), width)
                + " : "
                + value;
      }
      if (range.max() > limits.max()) {
        value =
            "~"
                + source.sign()
                + " & (|"
                + source.magnitudeFrom(clamp.bits() - 1)
                + ") ? "
                + Net.literal(limits.max(), width)
                + " : "
                + value;
      }
    }
    return value;
  }

  /** Every rounding is a shift, and perhaps one more. */
  private static String rounded(Net source, Op.Round round, int width) {
    int shift = round.shift();
    String up =
        switch (round.rounder()) {
          case FLOOR -> "";
          case NEAREST -> source.bit(shift - 1);
          case TOWARD_ZERO -> source.sign() + " & (|" + source.fit(0, shift) + ")";
          case EVEN ->
              source.bit(shift - 1)
                  + " & ("
                  + source.bit(shift)
                  + (shift > 1 ? " | (|" + source.fit(0, shift - 1) + ")" : "")
                  + ")";
        };
    return source.fit(-shift, width)
        + (up.isEmpty()
            ? ""
            : width == 1 ? " ^ (" + up + ")" : " + {" + (width - 1) + "'d0, " + up + "}");
  }
}
