package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.Line;
import dev.biquadc.codegen.internal.Pass;
import dev.biquadc.codegen.internal.Schedule;
import dev.biquadc.codegen.internal.Step;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.spi.Processor;
import dev.biquadc.quantize.spi.SumForm;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The template model of step, process, and the functions that they share. */
final class Functions {
  /** The samples that wait on the stack between passes, where the output cannot hold them. */
  private static final int BUFFER_SAMPLES = 64;

  /** Past this many words, a local copy of the state would only take up stack. */
  private static final int MOST_COPIED = 32;

  /** Saved registers and spills of three nested calls. */
  private static final int FRAME_BYTES = 256;

  private final QuantizedFilter filter;
  private final Datapath datapath;
  private final Processor core;
  private final String name;
  private final Statements types;

  Functions(QuantizedFilter filter, Processor core, String name) {
    this.filter = filter;
    this.core = core;
    this.name = name;
    datapath = filter.datapath();
    types = Statements.of(datapath, core, name);
  }

  static String place(Node delay) {
    return "state->" + delay.name();
  }

  Map<String, Object> model() {
    List<Step> steps = Step.of(datapath);
    List<Pass> passes = Passes.of(steps, core);
    if (!pays(passes)) {
      return Map.of(
          "step",
          blocks(Step.whole(datapath)),
          "sections",
          List.of(),
          "passes",
          List.of(),
          "bufferBytes",
          0,
          "stackBytes",
          stackBytes(0));
    }
    boolean inOutput = passes.stream().allMatch(pass -> types.outputHolds(pass.last().output()));
    String between = inOutput ? types.outputType() : types.type(passes.get(0).last().output());
    List<Line> step = movesPairs() ? throughLocals(steps) : calls(steps, "state", "sample");
    step.add(Line.of("return " + result(steps.get(steps.size() - 1)) + ";"));
    int bufferBytes = inOutput ? 0 : BUFFER_SAMPLES * Integer.BYTES;
    return Map.of(
        "step", List.of(Map.of("title", "", "lines", Line.model(step))),
        "sections", steps.stream().map(this::function).toList(),
        "passes",
            passes.stream().map(pass -> pass(pass, between, inOutput ? "out" : "buffer")).toList(),
        "unroll", core.unroll(),
        "bufferSamples", BUFFER_SAMPLES,
        "bufferBytes", bufferBytes,
        "stackBytes", stackBytes(bufferBytes));
  }

  /** With few registers, software floats and partial products leave none for the state. */
  private boolean pays(List<Pass> passes) {
    boolean crowded =
        core.multiplier() == Processor.Multiplier.LOW
            && (datapath.isFloat()
                || IntStream.range(0, datapath.nodes().size())
                    .anyMatch(this::needsPartialProducts));
    return core.unroll() > 1
        && !crowded
        && passes.stream()
            .map(Pass::delays)
            .noneMatch(delays -> delays.isEmpty() || delays.size() > MOST_COPIED);
  }

  private boolean needsPartialProducts(int node) {
    return datapath.node(node).op() instanceof Op.Sum
        && datapath.node(node).range().bits() > 32
        && SumForm.of(datapath, node, core) instanceof SumForm.Plain plain
        && plain.constants() > 0;
  }

  /** Whether one instruction moves any two neighbouring words. Its offset reaches 1020. */
  private boolean movesPairs() {
    return core.multiplier() == Processor.Multiplier.ACCUMULATING
        && !datapath.isFloat()
        && core.stateBytes(datapath) <= 1024;
  }

  /** The calls, each between the loads that it needs and the stores of what it changed. */
  private List<Line> throughLocals(List<Step> steps) {
    List<Line> lines = new ArrayList<>(List.of(Line.of(name + "_state local;")));
    List<Line> calls = calls(steps, "&local", "sample");
    Set<Integer> loaded = new HashSet<>();
    for (int i = 0; i < steps.size(); i++) {
      moves(
          steps.get(i).delays().stream().filter(loaded::add).toList(),
          "LOAD2",
          "local.%1$s = state->%1$s;",
          lines);
      lines.add(calls.get(i));
      moves(steps.get(i).updates(), "STORE2", "state->%1$s = local.%1$s;", lines);
    }
    return lines;
  }

  private void moves(List<Integer> delays, String pair, String single, List<Line> lines) {
    List<Integer> fields = core.fields(datapath);
    for (int i = 0; i < fields.size(); i++) {
      Node field = datapath.node(fields.get(i));
      if (!delays.contains(fields.get(i))) {
        continue;
      }
      if (i + 1 < fields.size()
          && delays.contains(fields.get(i + 1))
          && core.storedBits(datapath, field) == 32) {
        lines.add(
            Line.of(
                pair + "(" + field.name() + ", " + datapath.node(fields.get(++i)).name() + ");"));
      } else {
        lines.add(Line.of(single.formatted(field.name())));
      }
    }
  }

  private int stackBytes(int bufferBytes) {
    return bufferBytes + FRAME_BYTES + 4 * core.stateBytes(datapath);
  }

  private boolean isLast(Step step) {
    return step.output() == datapath.nodes().size() - 1;
  }

  private String result(Step step) {
    return datapath.node(step.output()).name();
  }

  private String resultType(Step step) {
    return isLast(step) ? types.outputType() : types.type(step.output());
  }

  private Map<String, Object> function(Step step) {
    return Map.of(
        "name",
        name + "_" + step.name(),
        "type",
        resultType(step),
        "parameter",
        step.input() < 0
            ? types.inputType() + " sample"
            : types.type(step.input()) + " " + datapath.node(step.input()).name(),
        "blocks",
        blocks(step));
  }

  private List<Map<String, Object>> blocks(Step step) {
    Statements statements = Statements.of(datapath, core, name);
    if (step.input() >= 0) {
      statements.given(step.input());
    }
    Set<Integer> loaded = new HashSet<>();
    List<Map<String, Object>> blocks = new ArrayList<>();
    for (Schedule.Block block : step.blocks()) {
      List<Line> lines = new ArrayList<>();
      if (blocks.isEmpty() && step.delays().isEmpty()) {
        lines.add(Line.of("(void)state;"));
      }
      for (int delay : step.reads(block)) {
        if (loaded.add(delay)) {
          statements.load(delay, place(datapath.node(delay)), lines);
        }
      }
      for (int index : step.evaluated(block)) {
        if (index == 0) {
          statements.input("sample", lines);
        } else {
          statements.evaluate(index, lines);
        }
      }
      for (int index : block.updates()) {
        Node delay = datapath.node(index);
        lines.add(Line.of(place(delay) + " = " + statements.next(delay) + ";"));
      }
      if (blocks.size() == step.blocks().size() - 1) {
        lines.add(
            Line.of(
                "return "
                    + (isLast(step) ? statements.output() : statements.result(step.output()))
                    + ";"));
      }
      blocks.add(
          Map.of("title", Captions.section(filter, block.section()), "lines", Line.model(lines)));
    }
    return blocks;
  }

  private List<Line> calls(List<Step> steps, String state, String input) {
    List<Line> lines = new ArrayList<>();
    String argument = input;
    for (Step step : steps) {
      lines.add(
          Line.of(
              "const "
                  + resultType(step)
                  + " "
                  + result(step)
                  + " = "
                  + name
                  + "_"
                  + step.name()
                  + "("
                  + state
                  + ", "
                  + argument
                  + ");"));
      argument = result(step);
    }
    return lines;
  }

  /** A pass between two others works in place, which leaves it a register more. */
  private Map<String, Object> pass(Pass pass, String between, String buffer) {
    boolean first = pass.first().input() < 0;
    boolean last = isLast(pass.last());
    boolean inPlace = !first && (!last || buffer.equals("out"));
    String outType = last ? types.outputType() : between;
    List<Line> body = calls(pass.steps(), "&local", inPlace ? "out[i]" : "in[i]");
    Statements statements = Statements.of(datapath, core, name);
    statements.given(pass.last().output());
    for (int index : pass.borrowed()) {
      Node delay = datapath.node(index);
      Node source = datapath.node(((Op.Delay) delay.op()).source());
      body.add(
          Line.of(
              "local."
                  + delay.name()
                  + " = "
                  + (source.op() instanceof Op.Delay
                      ? "local." + source.name()
                      : statements.next(delay))
                  + ";"));
    }
    body.add(
        Line.of(
            "out[i] = "
                + (outType.equals(resultType(pass.last())) ? "" : "(" + outType + ")")
                + result(pass.last())
                + ";"));
    return Map.of(
        "inPlace",
        inPlace,
        "fenced",
        !datapath.isFloat()
            && (core.multiplier() == Processor.Multiplier.LOW
                || (outType.equals("int16_t") && !last)),
        "inputType",
        first ? types.inputType() : between,
        "outputType",
        outType,
        "arguments",
        (inPlace ? "" : (first ? "in" : buffer) + ", ")
            + (last ? "out, out" : buffer + ", " + buffer)
            + " + block",
        "loads",
        pass.delays().stream().map(delay -> datapath.node(delay).name()).toList(),
        "stores",
        pass.updates().stream().map(delay -> datapath.node(delay).name()).toList(),
        "body",
        Line.model(body));
  }
}
