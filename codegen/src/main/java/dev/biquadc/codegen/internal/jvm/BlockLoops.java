package dev.biquadc.codegen.internal.jvm;

import static javax.lang.model.element.Modifier.PRIVATE;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.Line;
import dev.biquadc.codegen.internal.Pass;
import dev.biquadc.codegen.internal.Schedule;
import dev.biquadc.codegen.internal.Step;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import java.util.ArrayList;
import java.util.List;

/**
 * Filters a block two sections at a time. With more in one loop, the JIT runs out of registers;
 * with one, the CPU waits on each product. It does not unroll so long a loop, so that is done here.
 */
final class BlockLoops {
  static final int UNROLL = 4;
  private static final int SECTIONS = 2;

  /** The nodes and terms of a pass that stays a method short enough to be compiled. */
  private static final int BUDGET = 64;

  private final QuantizedFilter filter;
  private final Datapath datapath;
  private final List<Pass> passes = new ArrayList<>();

  BlockLoops(QuantizedFilter filter) {
    this.filter = filter;
    datapath = filter.datapath();
    List<Step> steps = Step.of(datapath);
    for (int first = 0; first < steps.size(); first += SECTIONS) {
      passes.add(new Pass(steps.subList(first, Math.min(steps.size(), first + SECTIONS))));
    }
  }

  /** Floats have registers enough, and a short filter needs no more. */
  boolean pays() {
    return !datapath.isFloat()
        && passes.size() > 1
        && passes.stream()
            .allMatch(
                pass ->
                    pass.steps().stream()
                            .flatMap(step -> step.evaluated().stream())
                            .mapToInt(node -> 1 + datapath.node(node).op().operands().size())
                            .sum()
                        <= BUDGET);
  }

  /** Takes {@code length} samples from one index to another. */
  CodeBlock calls(String from, String to) {
    CodeBlock.Builder calls = CodeBlock.builder();
    for (Pass pass : passes) {
      calls.addStatement(
          "$L($Llength)",
          name(pass),
          isFirst(pass) ? "in, " + from + ", " : isLast(pass) ? "out, " + to + ", " : "");
    }
    return calls.build();
  }

  List<MethodSpec> methods() {
    return passes.stream().map(this::method).toList();
  }

  private static boolean isFirst(Pass pass) {
    return pass.first().input() < 0;
  }

  private boolean isLast(Pass pass) {
    return pass.last().output() == datapath.nodes().size() - 1;
  }

  private String name(Pass pass) {
    return "pass" + (passes.indexOf(pass) + 1);
  }

  private MethodSpec method(Pass pass) {
    MethodSpec.Builder method =
        MethodSpec.methodBuilder(name(pass))
            .addModifiers(PRIVATE)
            .addJavadoc("Pass $L of $L over a block.\n\n", passes.indexOf(pass) + 1, passes.size());
    if (isFirst(pass) || isLast(pass)) {
      method
          .addParameter(
              (isFirst(pass) ? Primitive.input(datapath) : Primitive.output(datapath)).array(),
              isFirst(pass) ? "in" : "out")
          .addParameter(int.class, "offset")
          .addJavadoc(
              "@param $L the caller's array\n@param offset where the block starts in it\n",
              isFirst(pass) ? "in" : "out");
    }
    RunningSums state = new RunningSums(datapath, pass);
    method
        .addParameter(int.class, "count")
        .addJavadoc("@param count a multiple of $L\n", UNROLL)
        .addStatement("long[] block = this.block")
        .addCode(Bodies.code(pass.delays().stream().map(state::load).toList()))
        .beginControlFlow("for (int i = 0; i < count - $L; i += $L)", UNROLL - 1, UNROLL);
    for (int copy = 0; copy < UNROLL; copy++) {
      method
          .addCode(copy == 0 ? "{\n$>" : "{ // the same for the next sample\n$>")
          .addCode(sample(pass, state, copy))
          .addCode("$<}\n");
    }
    return method
        .endControlFlow()
        .addCode(Bodies.code(pass.updates().stream().map(state::store).toList()))
        .build();
  }

  /** Only the first copy has comments. */
  private CodeBlock sample(Pass pass, RunningSums state, int copy) {
    Statements statements = state.statements();
    String index = copy == 0 ? "i" : "i + " + copy;
    List<Line> lines = new ArrayList<>();
    lines.add(
        isFirst(pass)
            ? statements.input("in[offset + " + index + "]")
            : statements.declare(pass.first().input(), "block[" + index + "]"));
    for (Schedule.Block block :
        pass.steps().stream().flatMap(step -> step.blocks().stream()).toList()) {
      if (copy == 0 && block.section() > 0) {
        lines.add(Line.of("// " + Captions.section(filter, block.section())));
      }
      block.nodes().forEach(node -> lines.addAll(statements.evaluate(node)));
      block.updates().forEach(delay -> lines.add(state.update(delay)));
    }
    pass.borrowed()
        .forEach(
            delay -> lines.add(new Line(state.update(delay).code(), "the next pass stores it")));
    lines.add(
        Line.of(
            isLast(pass)
                ? "out[offset + " + index + "] = " + statements.output() + ";"
                : "block[" + index + "] = " + statements.name(pass.last().output()) + ";"));
    return Bodies.code(
        copy == 0 ? lines : lines.stream().map(line -> Line.of(line.code())).toList());
  }
}
