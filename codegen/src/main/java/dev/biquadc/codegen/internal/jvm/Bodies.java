package dev.biquadc.codegen.internal.jvm;

import com.palantir.javapoet.CodeBlock;
import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.Line;
import dev.biquadc.codegen.internal.Schedule;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Prime;
import java.util.ArrayList;
import java.util.List;

/** The code that runs a part of a datapath: for one sample, for many, and to prime it. */
final class Bodies {
  private final QuantizedFilter filter;
  private final Datapath datapath;
  private final Statements statements;
  private final List<Schedule.Block> blocks;

  Bodies(QuantizedFilter filter) {
    this.filter = filter;
    datapath = filter.datapath();
    statements = new Statements(datapath);
    blocks = Schedule.of(datapath);
  }

  /** The array that carries a node from its part to later ones. */
  String buffer(int node) {
    return statements.name(node) + "Block";
  }

  /** Filters {@code sample} on the fields, and returns the result. */
  CodeBlock step(Part whole) {
    return sample(whole, "sample", "return ");
  }

  /**
   * Filters {@code count} samples with the state in locals of the fields' names.
   *
   * @param in sample {@code i}, if the part has the input stage
   * @param out the place of result {@code i}, if it has the output stage
   */
  CodeBlock loop(Part part, String in, String out) {
    List<Line> loads = new ArrayList<>();
    List<Line> stores = new ArrayList<>();
    for (int delay : part.delays()) {
      String name = statements.name(delay);
      loads.add(statements.declare(delay, "this." + name));
      stores.add(Line.of("this." + name + " = " + name + ";"));
    }
    return CodeBlock.builder()
        .add(loads.isEmpty() ? "" : "// The state stays in locals until the loop ends.\n")
        .add(code(loads))
        .beginControlFlow("for (int i = 0; i < count; i++)")
        .add(sample(part, in, out + " = "))
        .endControlFlow()
        .add(code(stores))
        .build();
  }

  /** Sets the part's delays from {@code sample}. */
  CodeBlock prime(Part part) {
    List<Prime> primes = datapath.primes().stream().filter(p -> part.owns(p.delay())).toList();
    List<Line> lines = new ArrayList<>();
    if (primes.stream().anyMatch(prime -> prime.multiplier() != 0)) {
      lines.add(statements.input("sample"));
    }
    primes.forEach(prime -> lines.add(statements.prime(prime)));
    return code(lines);
  }

  private CodeBlock sample(Part part, String in, String delivery) {
    List<CodeBlock> paragraphs = new ArrayList<>();
    paragraph(
        "From earlier sections",
        part.imports().stream().map(n -> statements.declare(n, buffer(n) + "[i]")).toList(),
        paragraphs);
    // A line that later parts read moves on only once they have been given its words.
    List<Line> handover = new ArrayList<>();
    part.exports()
        .forEach(n -> handover.add(Line.of(buffer(n) + "[i] = " + statements.name(n) + ";")));
    for (Schedule.Block block : blocks) {
      List<Line> updates =
          block.updates().stream().filter(part::owns).map(statements::update).toList();
      if (!part.covers(block.section())) {
        handover.addAll(updates);
        continue;
      }
      List<Line> lines = new ArrayList<>();
      for (int node : block.nodes()) {
        lines.addAll(node == 0 ? List.of(statements.input(in)) : statements.evaluate(node));
      }
      lines.addAll(updates);
      if (block.section() > datapath.sections()) {
        lines.add(Line.of(delivery + statements.output() + ";"));
      }
      paragraph(Captions.section(filter, block.section()), lines, paragraphs);
    }
    paragraph("For later sections", handover, paragraphs);
    return CodeBlock.join(paragraphs, "\n");
  }

  private static void paragraph(String title, List<Line> lines, List<CodeBlock> paragraphs) {
    if (!lines.isEmpty()) {
      paragraphs.add(CodeBlock.of("// $L\n$L", title, code(lines)));
    }
  }

  static CodeBlock code(List<Line> lines) {
    CodeBlock.Builder code = CodeBlock.builder();
    for (Line line : lines) {
      code.add("$L$L\n", line.code(), line.comment().isEmpty() ? "" : " // " + line.comment());
    }
    return code.build();
  }
}
