package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.Line;
import dev.biquadc.codegen.internal.Schedule;
import dev.biquadc.codegen.internal.Step;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The parallel architecture: a stage for each section, all of which move on together. */
final class Pipeline {
  private Pipeline() {}

  static Map<String, Object> model(QuantizedFilter filter, Netlist netlist) {
    Datapath datapath = filter.datapath();
    List<Step> steps = Step.stages(datapath);
    List<Map<String, Object>> stages = new ArrayList<>();
    String incoming = Logic.sample(datapath.input());
    for (Step step : steps) {
      Logic logic = new Logic(datapath, netlist);
      int input = Math.max(0, step.input());
      // Each stage works on another sample, so it keeps its own history of its input.
      String taken = datapath.node(input).name();
      String held = step.input() < 0 ? taken : taken + "_in";
      Net register = logic.register(input, held);
      for (int delay : step.delays()) {
        String name = datapath.node(delay).name();
        logic.register(
            delay,
            Schedule.origin(datapath, delay) == input
                ? held + name.substring(taken.length())
                : name);
      }
      for (Schedule.Block block : step.blocks()) {
        step.evaluated(block).stream()
            .filter(node -> node != 0)
            .forEach(node -> logic.evaluate(node, datapath.node(node).name()));
        if (block.section() > 0) {
          netlist.close(Captions.section(filter, block.section()));
        }
      }
      List<Line> updates =
          step.delays().stream()
              .map(delay -> Logic.assign(logic.net(delay), logic.net(datapath.source(delay))))
              .toList();
      stages.add(
          Map.of(
              "blocks", netlist.takeBlocks(),
              "clear", Logic.clear(register).code(),
              "load", register.name() + " <= " + incoming + ";",
              "resets",
                  Line.model(
                      step.delays().stream().map(delay -> Logic.clear(logic.net(delay))).toList()),
              "updates", Line.model(updates)));
      boolean last = stages.size() == steps.size();
      incoming =
          logic
              .net(step.output())
              .fit(0, last ? datapath.output().bits() : logic.net(step.output()).width());
    }
    return Map.of(
        "stages", stages, "result", incoming, "latency", steps.size() + 1, "clocksPerSample", 1);
  }
}
