package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Line;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import dev.biquadc.quantize.spi.Processor;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A floating-point datapath in C. Each statement rounds as the simulator does. */
final class FloatStatements implements Statements {
  private final Datapath datapath;
  private final String type;
  private final boolean accumulates;

  FloatStatements(Datapath datapath, Processor core) {
    accumulates = core.floatRegisters() > 0 && datapath.numbers() == Numbers.FLOAT32;
    this.datapath = datapath;
    type = datapath.numbers() == Numbers.FLOAT32 ? "float" : "double";
  }

  /** With digits enough to read back as the same number. */
  static String literal(double value, Numbers numbers) {
    boolean single = numbers == Numbers.FLOAT32;
    BigDecimal decimal =
        new BigDecimal(value).round(new MathContext(single ? 9 : 17)).stripTrailingZeros();
    String text =
        decimal.scale() <= 0 && Math.abs(value) < 1e9
            ? decimal.toPlainString() + ".0"
            : decimal.toString().replace('E', 'e');
    return text + (single ? "f" : "");
  }

  @Override
  public String inputType() {
    return type;
  }

  @Override
  public String outputType() {
    return type;
  }

  @Override
  public Line field(int delay) {
    return Line.of(type + " " + name(delay) + ";");
  }

  @Override
  public void input(String sample, List<Line> lines) {
    declare(0, sample, lines);
  }

  @Override
  public String type(int index) {
    return type;
  }

  @Override
  public boolean outputHolds(int index) {
    return true;
  }

  @Override
  public void given(int index) {
    // A node's name is all that there is to know.
  }

  @Override
  public void load(int index, String place, List<Line> lines) {
    declare(index, place, lines);
  }

  private void declare(int index, String expression, List<Line> lines) {
    lines.add(Line.of("const " + type + " " + name(index) + " = " + expression + ";"));
  }

  @Override
  public void evaluate(int index, List<Line> lines) {
    if (datapath.node(index).op() instanceof Op.Constant constant) {
      String code =
          "const "
              + type
              + " "
              + name(index)
              + " = "
              + literal(constant.value(), datapath.numbers())
              + ";";
      lines.add(new Line(code, "2^" + constant.exponent() + " keeps denormals away"));
      return;
    }
    List<Op.Term> terms = new ArrayList<>(((Op.Sum) datapath.node(index).op()).terms());
    if (!accumulates || terms.size() < 2 || terms.stream().allMatch(FloatStatements::isUnit)) {
      declare(index, expression(terms), lines);
      return;
    }
    // The first addition commutes, and only what comes second can be multiplied for free.
    if (isUnit(terms.get(1)) && !isUnit(terms.get(0))) {
      Collections.swap(terms, 0, 1);
    }
    lines.add(Line.of(type + " " + name(index) + " = " + expression(terms.subList(0, 1)) + ";"));
    for (Op.Term term : terms.subList(1, terms.size())) {
      lines.add(
          Line.of(
              isUnit(term)
                  ? name(index) + (term.factor() < 0 ? " -= " : " += ") + name(term.source()) + ";"
                  : "FMAC("
                      + name(index)
                      + ", "
                      + name(term.source())
                      + ", "
                      + literal(term.factor(), datapath.numbers())
                      + ");"));
    }
  }

  private static boolean isUnit(Op.Term term) {
    return Math.abs(term.factor()) == 1;
  }

  private String expression(List<Op.Term> terms) {
    StringBuilder sum = new StringBuilder();
    for (Op.Term term : terms) {
      double size = Math.abs(term.factor());
      sum.append(sum.isEmpty() ? (term.factor() < 0 ? "-" : "") : term.factor() < 0 ? " - " : " + ")
          .append(size == 1 ? "" : literal(size, datapath.numbers()) + " * ")
          .append(name(term.source()));
    }
    return sum.isEmpty() ? "0" : sum.toString();
  }

  @Override
  public String next(Node delay) {
    return name(((Op.Delay) delay.op()).source());
  }

  @Override
  public String result(int index) {
    return name(index);
  }

  @Override
  public String output() {
    return name(datapath.nodes().size() - 1);
  }

  @Override
  public String steady(Prime prime, List<Line> lines) {
    return (prime.factor() == 1 ? "" : literal(prime.factor(), datapath.numbers()) + " * ")
        + name(0);
  }

  private String name(int node) {
    return datapath.node(node).name();
  }
}
