package dev.biquadc.codegen.internal.jvm;

import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.CodeLine;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Rounder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Turns the nodes of a datapath into Java statements. A delay is a variable of its own name. */
final class JavaStatements {
  private final Datapath datapath;
  private final JavaType word;

  JavaStatements(Datapath datapath) {
    this.datapath = datapath;
    word = JavaType.node(datapath);
  }

  String name(int index) {
    Node node = datapath.node(index);
    return node.op() instanceof Op.Constant
        ? node.name().toUpperCase(Locale.ROOT)
        : JavaNames.variable(node.name());
  }

  CodeLine declare(int index, String expression) {
    return CodeLine.of(word.type() + " " + name(index) + " = " + expression + ";");
  }

  /** Declares the input node from the caller's sample. */
  CodeLine input(String sample) {
    if (datapath.isFloat()) {
      return declare(0, sample);
    }
    Op.Input input = datapath.input();
    int bits = JavaType.input(datapath) == JavaType.SHORT ? Short.SIZE : Integer.SIZE;
    Range any = new Op.Input(bits, input.unsigned()).codes();
    if (!input.unsigned()) {
      return declare(0, clamp(sample, any, input.codes()));
    }
    String code = sample + " & 0x" + "F".repeat(bits / 4) + "L";
    String limited = bits == input.bits() ? "(" + code + ")" : clamp(code, any, input.codes());
    return declare(0, limited + " - " + JavaType.integer(input.offset()));
  }

  /** The last node, in the type that the caller gets. */
  String output() {
    String cast = datapath.isFloat() ? "" : "(" + JavaType.output(datapath).type() + ") ";
    return cast + name(datapath.outputNode());
  }

  /**
   * Declares a node. The input, a delay and a constant are declared elsewhere, and give nothing.
   */
  List<CodeLine> evaluate(int index) {
    Op op = datapath.node(index).op();
    if (op instanceof Op.Sum sum) {
      return sum(index, sum);
    }
    if (!(op instanceof Op.Unary unary) || op instanceof Op.Delay) {
      return List.of();
    }
    String source = name(unary.source());
    Node operand = datapath.node(unary.source());
    String value;
    if (op instanceof Op.Round round) {
      value = round(source, round.shift(), round.rounder());
    } else if (op instanceof Op.Residue) {
      Op.Round round = (Op.Round) operand.op();
      value = name(round.source()) + " - (" + source + " << " + round.shift() + ")";
    } else if (op instanceof Op.Clamp clamp) {
      value = clamp(source, operand.range(), Range.signed(clamp.bits()));
    } else {
      int unused = Long.SIZE - ((Op.Wrap) op).bits();
      value = "(" + source + " << " + unused + ") >> " + unused;
    }
    return List.of(declare(index, value));
  }

  /** Moves a delay on by one sample. */
  CodeLine update(int delay) {
    return CodeLine.of(name(delay) + " = " + name(datapath.source(delay)) + ";");
  }

  /** Sets a delay from the input node. An older word of a line copies the newer one. */
  CodeLine prime(Prime prime) {
    if (datapath.node(datapath.source(prime.delay())).isDelay()) {
      return update(prime.delay());
    }
    return CodeLine.of(name(prime.delay()) + " = " + steady(prime) + ";");
  }

  private String steady(Prime prime) {
    if (prime.multiplier() == 0) {
      return "0";
    }
    if (datapath.isFloat()) {
      return name(0) + (prime.factor() == 1 ? "" : " * " + word.literal(prime.factor()));
    }
    String product =
        name(0) + (prime.multiplier() == 1 ? "" : " * " + JavaType.integer(prime.multiplier()));
    return clamp(
        prime.shift() == 0 ? product : round(product, prime.shift(), prime.rounder()),
        prime.over(datapath.node(0).range()),
        datapath.node(prime.delay()).range());
  }

  /** One statement a product, in the graph's order, which in floating point decides the bits. */
  private List<CodeLine> sum(int index, Op.Sum sum) {
    List<Op.Term> terms = sum.terms();
    if (terms.isEmpty()) {
      return List.of(declare(index, "0"));
    }
    String first = (terms.get(0).multiplier() < 0 ? "-" : "") + size(terms.get(0));
    List<Op.Term> rest = terms.subList(1, terms.size());
    if (terms.size() <= 4 && terms.stream().noneMatch(Op.Term::multiplies)) {
      StringBuilder text = new StringBuilder(first);
      rest.forEach(term -> text.append(" " + sign(term) + " " + size(term)));
      return List.of(declare(index, text.toString()));
    }
    List<CodeLine> lines = new ArrayList<>();
    lines.add(new CodeLine(declare(index, first).code(), caption(index, terms.get(0))));
    for (Op.Term term : rest) {
      lines.add(
          new CodeLine(
              name(index) + " " + sign(term) + "= " + size(term) + ";", caption(index, term)));
    }
    return lines;
  }

  private static String sign(Op.Term term) {
    return term.multiplier() < 0 ? "-" : "+";
  }

  /** A term without its sign. */
  private String size(Op.Term term) {
    if (Math.abs(term.factor()) == 1) {
      return name(term.source());
    }
    String factor =
        datapath.isFloat()
            ? word.literal(Math.abs(term.factor()))
            : JavaType.integer(Math.abs(term.multiplier()) << term.shift());
    return factor + " * " + name(term.source());
  }

  private String caption(int sum, Op.Term term) {
    return datapath.isFloat() ? "" : Captions.coefficient(datapath, datapath.node(sum), term);
  }

  /** {@code value} is a name or a product, and so binds tighter than what is put round it. */
  private static String round(String value, int shift, Rounder rounder) {
    long half = 1L << (shift - 1);
    String bias =
        switch (rounder) {
          case FLOOR -> "";
          case NEAREST -> JavaType.integer(half);
          case TOWARD_ZERO -> "(" + value + " < 0 ? " + JavaType.integer(2 * half - 1) + " : 0)";
          case EVEN -> JavaType.integer(half - 1) + " + ((" + value + " >> " + shift + ") & 1)";
        };
    return (bias.isEmpty() ? value : "(" + value + " + " + bias + ")") + " >> " + shift;
  }

  /** Tests only the limits that the value can pass. */
  private static String clamp(String value, Range reach, Range limits) {
    String capped =
        reach.max() > limits.max()
            ? "Math.min(" + value + ", " + JavaType.integer(limits.max()) + ")"
            : value;
    return reach.min() < limits.min()
        ? "Math.max(" + JavaType.integer(limits.min()) + ", " + capped + ")"
        : capped;
  }
}
