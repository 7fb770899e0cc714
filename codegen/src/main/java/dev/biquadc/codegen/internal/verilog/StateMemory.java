package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.CodeLine;
import dev.biquadc.quantize.datapath.Datapath;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** Some delays side by side, with a word for each channel. */
final class StateMemory {
  private final Datapath datapath;
  private final Netlist netlist;
  private final ChannelCounter counter;
  private final List<Integer> delays;
  private final String name;
  private final Net word;

  /** Declares the memory. There must be a delay. */
  StateMemory(
      Datapath datapath,
      Netlist netlist,
      ChannelCounter counter,
      String title,
      List<Integer> delays) {
    this.datapath = datapath;
    this.netlist = netlist;
    this.counter = counter;
    this.delays = delays;
    word = netlist.net(title + "_word", delays.stream().mapToInt(this::width).sum(), false);
    name = netlist.name(title);
    // No word is read at the edge that writes it. Told so, Yosys builds no bypass around the RAM.
    netlist.line(
        CodeLine.of(
            "(* no_rw_check *) reg [%s:0] %s [0:%s];"
                .formatted(word.width() - 1, name, counter.channels() - 1)));
  }

  private int width(int delay) {
    return Net.widthOf(datapath.node(delay));
  }

  /** The word of the channel whose turn it is. */
  String entry() {
    return name + "[" + counter.channel().whole() + "]";
  }

  /** Declares the word as a register, as block RAM needs it, which the caller loads. */
  Net registeredWord() {
    return netlist.register(word, "");
  }

  /** Declares the word as a wire. */
  void wiredWord() {
    netlist.wire(word, entry(), "");
  }

  /** Declares a wire for each delay, and makes it that node. */
  void bind(CombinationalLogic logic, IntFunction<String> names) {
    int low = word.width();
    for (int delay : delays) {
      low -= width(delay);
      logic.bind(
          delay,
          netlist.wire(
              netlist.net(names.apply(delay), datapath.node(delay)),
              counter.state(delay, word.fit(-low, width(delay)), width(delay)),
              Captions.range(datapath.node(delay))));
    }
  }

  /** The statement that stores the next value of each delay. */
  String write(CombinationalLogic logic) {
    return entry()
        + delays.stream()
            .map(delay -> logic.net(datapath.source(delay)).fit(0, width(delay)))
            .collect(Collectors.joining(", ", " <= {", "};"));
  }
}
