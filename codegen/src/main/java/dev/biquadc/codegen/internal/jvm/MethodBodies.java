package dev.biquadc.codegen.internal.jvm;

import com.palantir.javapoet.CodeBlock;
import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.CodeLine;
import dev.biquadc.codegen.internal.Schedule;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Prime;
import java.util.ArrayList;
import java.util.List;

/** The code that runs a group of a datapath: for one sample, for many, and to prime it. */
final class MethodBodies {
  private final QuantizedFilter filter;
  private final Datapath datapath;
  private final JavaStatements statements;
  private final List<Schedule.SectionBlock> blocks;

  MethodBodies(QuantizedFilter filter) {
    this.filter = filter;
    datapath = filter.datapath();
    statements = new JavaStatements(datapath);
    blocks = Schedule.of(datapath);
  }

  /** The array that carries a node from its group to later ones. */
  String buffer(int node) {
    return statements.name(node) + "Block";
  }

  /** Filters {@code sample} on the fields, and returns the result. */
  CodeBlock step(SectionGroup whole) {
    return sample(whole, "sample", "return ");
  }

  /**
   * Filters {@code count} samples with the state in locals of the fields' names.
   *
   * @param in sample {@code i}, if the group has the input stage
   * @param out the place of result {@code i}, if it has the output stage
   */
  CodeBlock loop(SectionGroup group, String in, String out) {
    List<CodeLine> loads = new ArrayList<>();
    List<CodeLine> stores = new ArrayList<>();
    for (int delay : group.delays()) {
      String name = statements.name(delay);
      loads.add(statements.declare(delay, "this." + name));
      stores.add(CodeLine.of("this." + name + " = " + name + ";"));
    }
    return CodeBlock.builder()
        .add(loads.isEmpty() ? "" : "// The state stays in locals until the loop ends.\n")
        .add(code(loads))
        .beginControlFlow("for (int i = 0; i < count; i++)")
        .add(sample(group, in, out + " = "))
        .endControlFlow()
        .add(code(stores))
        .build();
  }

  /** Sets the group's delays from {@code sample}. */
  CodeBlock prime(SectionGroup group) {
    List<Prime> primes = datapath.primes().stream().filter(p -> group.owns(p.delay())).toList();
    List<CodeLine> lines = new ArrayList<>();
    if (primes.stream().anyMatch(prime -> prime.multiplier() != 0)) {
      lines.add(statements.input("sample"));
    }
    primes.forEach(prime -> lines.add(statements.prime(prime)));
    return code(lines);
  }

  private CodeBlock sample(SectionGroup group, String in, String delivery) {
    List<CodeBlock> paragraphs = new ArrayList<>();
    paragraph(
        "From earlier sections",
        group.imports().stream().map(n -> statements.declare(n, buffer(n) + "[i]")).toList(),
        paragraphs);
    // A line that later groups read moves on only once they have been given its words.
    List<CodeLine> handover = new ArrayList<>();
    group
        .exports()
        .forEach(n -> handover.add(CodeLine.of(buffer(n) + "[i] = " + statements.name(n) + ";")));
    for (Schedule.SectionBlock block : blocks) {
      List<CodeLine> updates =
          block.updates().stream().filter(group::owns).map(statements::update).toList();
      if (!group.covers(block.section())) {
        handover.addAll(updates);
        continue;
      }
      List<CodeLine> lines = new ArrayList<>();
      for (int node : block.nodes()) {
        lines.addAll(node == 0 ? List.of(statements.input(in)) : statements.evaluate(node));
      }
      lines.addAll(updates);
      if (block.section() > datapath.sections()) {
        lines.add(CodeLine.of(delivery + statements.output() + ";"));
      }
      paragraph(Captions.section(filter, block.section()), lines, paragraphs);
    }
    paragraph("For later sections", handover, paragraphs);
    return CodeBlock.join(paragraphs, "\n");
  }

  private static void paragraph(String title, List<CodeLine> lines, List<CodeBlock> paragraphs) {
    if (!lines.isEmpty()) {
      paragraphs.add(CodeBlock.of("// $L\n$L", title, code(lines)));
    }
  }

  static CodeBlock code(List<CodeLine> lines) {
    CodeBlock.Builder code = CodeBlock.builder();
    for (CodeLine line : lines) {
      code.add("$L$L\n", line.code(), line.comment().isEmpty() ? "" : " // " + line.comment());
    }
    return code.build();
  }
}
