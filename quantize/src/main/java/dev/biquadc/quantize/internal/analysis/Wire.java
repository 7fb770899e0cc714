package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import java.util.List;

/** A node whose range is not known yet. */
public record Wire(String name, int section, Op op, int fractionBits) {
  /** The nodes of a finished datapath, without their ranges. */
  public static List<Wire> of(Datapath datapath) {
    return datapath.nodes().stream()
        .map(node -> new Wire(node.name(), node.section(), node.op(), node.fractionBits()))
        .toList();
  }
}
