package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Line;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** A floating-point datapath in C. Each statement rounds as the simulator does. */
final class FloatStatements implements Statements {
  private final Datapath datapath;
  private final String type;

  FloatStatements(Datapath datapath) {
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
  public Line field(Node delay) {
    return Line.of(type + " " + delay.name() + ";");
  }

  @Override
  public void input(String sample, List<Line> lines) {
    declare(0, sample, lines);
  }

  @Override
  public void declare(int index, String expression, List<Line> lines) {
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
    StringBuilder sum = new StringBuilder();
    for (Op.Term term : ((Op.Sum) datapath.node(index).op()).terms()) {
      double size = Math.abs(term.factor());
      sum.append(sum.isEmpty() ? (term.factor() < 0 ? "-" : "") : term.factor() < 0 ? " - " : " + ")
          .append(size == 1 ? "" : literal(size, datapath.numbers()) + " * ")
          .append(name(term.source()));
    }
    declare(index, sum.isEmpty() ? "0" : sum.toString(), lines);
  }

  @Override
  public String next(Node delay) {
    return name(((Op.Delay) delay.op()).source());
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
