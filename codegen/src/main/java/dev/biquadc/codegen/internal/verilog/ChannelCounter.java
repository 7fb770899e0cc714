package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.codegen.internal.CodeLine;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Whose turn it is. No reset can clear a memory, so the first frame after one reads silence, or a
 * controller's preloaded level, in place of the stored state.
 */
final class ChannelCounter {
  private final int channels;
  private final Net channel;
  private final Net firstFrame;
  private final Net last;
  private final Map<Integer, Net> preloaded = new HashMap<>();
  private final List<CodeLine> resets = new ArrayList<>();

  ChannelCounter(Datapath datapath, Netlist netlist, int channels) {
    this.channels = channels;
    int bits = new Range(0, channels - 1).storedBits();
    channel = netlist.register(netlist.net("channel", bits, false), "[0, " + (channels - 1) + "]");
    firstFrame = netlist.register(netlist.net("first_frame", 1, false), "nothing is stored yet");
    last =
        netlist.wire(
            netlist.net("last_channel", 1, false),
            channel.whole() + " == " + Net.literal(channels - 1, bits),
            "");
    netlist.close("Whose turn it is");
    resets.add(CombinationalLogic.clear(channel));
    resets.add(CodeLine.of(firstFrame.name() + " <= 1'd1;"));
    if (datapath.integrator().isPresent()) {
      int delay = datapath.integrator().get();
      CombinationalLogic logic = new CombinationalLogic(datapath, netlist, false);
      preloaded.put(delay, logic.register(delay, datapath.node(delay).name() + "_start"));
      resets.addAll(logic.resets(List.of(delay)));
    }
  }

  int channels() {
    return channels;
  }

  Net channel() {
    return channel;
  }

  Net last() {
    return last;
  }

  /** What must travel with a sample. */
  List<Net> nets() {
    return List.of(channel, firstFrame, last);
  }

  /** A delay's value, given the expression of what its memory holds. */
  String state(int delay, String stored, int width) {
    Net start = preloaded.get(delay);
    return firstFrame.whole()
        + " ? "
        + (start == null ? Net.literal(0, width) : start.whole())
        + " : "
        + stored;
  }

  List<CodeLine> resets() {
    return resets;
  }

  /** The statements that pass the turn on. */
  List<CodeLine> updates() {
    int bits = channel.width();
    String next = channel.whole() + " + " + Net.literal(1, bits);
    return List.of(
        CodeLine.of(
            "%s <= %s ? %s : %s;"
                .formatted(channel.name(), last.whole(), Net.literal(0, bits), next)),
        CodeLine.of("if (" + last.whole() + ") " + firstFrame.name() + " <= 1'd0;"));
  }
}
