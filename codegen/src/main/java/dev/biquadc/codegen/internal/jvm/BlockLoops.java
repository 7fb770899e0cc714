package dev.biquadc.codegen.internal.jvm;

import static javax.lang.model.element.Modifier.PRIVATE;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.CodeLine;
import dev.biquadc.codegen.internal.DatapathSegment;
import dev.biquadc.codegen.internal.LoopPass;
import dev.biquadc.codegen.internal.Schedule;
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
  private final List<LoopPass> passes = new ArrayList<>();

  BlockLoops(QuantizedFilter filter) {
    this.filter = filter;
    datapath = filter.datapath();
    List<DatapathSegment> segments = DatapathSegment.of(datapath);
    for (int first = 0; first < segments.size(); first += SECTIONS) {
      passes.add(
          new LoopPass(segments.subList(first, Math.min(segments.size(), first + SECTIONS))));
    }
  }

  /** Floats have registers enough, and a short filter needs no more. */
  boolean pays() {
    return !datapath.isFloat()
        && passes.size() > 1
        && passes.stream()
            .allMatch(
                pass ->
                    pass.segments().stream()
                            .flatMap(segment -> segment.evaluated().stream())
                            .mapToInt(node -> 1 + datapath.node(node).op().operands().size())
                            .sum()
                        <= BUDGET);
  }

  /** Takes {@code length} samples from one index to another. */
  CodeBlock calls(String from, String to) {
    CodeBlock.Builder calls = CodeBlock.builder();
    for (LoopPass pass : passes) {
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

  private static boolean isFirst(LoopPass pass) {
    return pass.first().isFirst();
  }

  private boolean isLast(LoopPass pass) {
    return pass.last().output() == datapath.outputNode();
  }

  private String name(LoopPass pass) {
    return "pass" + (passes.indexOf(pass) + 1);
  }

  private MethodSpec method(LoopPass pass) {
    MethodSpec.Builder method =
        MethodSpec.methodBuilder(name(pass))
            .addModifiers(PRIVATE)
            .addJavadoc("Pass $L of $L over a block.\n\n", passes.indexOf(pass) + 1, passes.size());
    if (isFirst(pass) || isLast(pass)) {
      method
          .addParameter(
              (isFirst(pass) ? JavaType.input(datapath) : JavaType.output(datapath)).array(),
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
        .addCode(MethodBodies.code(pass.delays().stream().map(state::load).toList()))
        .beginControlFlow("for (int i = 0; i < count - $L; i += $L)", UNROLL - 1, UNROLL);
    for (int copy = 0; copy < UNROLL; copy++) {
      method
          .addCode(copy == 0 ? "{\n$>" : "{ // the same for the next sample\n$>")
          .addCode(sample(pass, state, copy))
          .addCode("$<}\n");
    }
    return method
        .endControlFlow()
        .addCode(MethodBodies.code(pass.updates().stream().map(state::store).toList()))
        .build();
  }

  /** Only the first copy has comments. */
  private CodeBlock sample(LoopPass pass, RunningSums state, int copy) {
    JavaStatements statements = state.statements();
    String index = copy == 0 ? "i" : "i + " + copy;
    List<CodeLine> lines = new ArrayList<>();
    lines.add(
        isFirst(pass)
            ? statements.input("in[offset + " + index + "]")
            : statements.declare(pass.first().input(), "block[" + index + "]"));
    for (Schedule.SectionBlock block :
        pass.segments().stream().flatMap(segment -> segment.blocks().stream()).toList()) {
      if (copy == 0 && block.section() > 0) {
        lines.add(CodeLine.of("// " + Captions.section(filter, block.section())));
      }
      block.nodes().forEach(node -> lines.addAll(statements.evaluate(node)));
      block.updates().forEach(delay -> lines.add(state.update(delay)));
    }
    pass.borrowed()
        .forEach(
            delay ->
                lines.add(new CodeLine(state.update(delay).code(), "the next pass stores it")));
    lines.add(
        CodeLine.of(
            isLast(pass)
                ? "out[offset + " + index + "] = " + statements.output() + ";"
                : "block[" + index + "] = " + statements.name(pass.last().output()) + ";"));
    return MethodBodies.code(
        copy == 0 ? lines : lines.stream().map(line -> CodeLine.of(line.code())).toList());
  }
}
