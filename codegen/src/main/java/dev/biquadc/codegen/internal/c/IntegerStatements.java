package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.Line;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Rounder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A datapath of integers in C. */
final class IntegerStatements implements Statements {
  private final Datapath datapath;
  private final Map<Integer, Value> values = new HashMap<>();

  /** The sums that already hold the half that their rounding adds. */
  private final Set<Integer> biased = new HashSet<>();

  IntegerStatements(Datapath datapath) {
    this.datapath = datapath;
  }

  @Override
  public String inputType() {
    return CType.input(datapath.input()).toString();
  }

  @Override
  public String outputType() {
    return outputWord().toString();
  }

  private CType outputWord() {
    return CType.stored(Range.signed(datapath.output().bits()));
  }

  @Override
  public Line field(Node delay) {
    return new Line(CType.stored(delay.range()) + " " + delay.name() + ";", Captions.range(delay));
  }

  @Override
  public String next(Node delay) {
    return value(((Op.Delay) delay.op()).source()).as(CType.stored(delay.range()));
  }

  @Override
  public String output() {
    return value(datapath.nodes().size() - 1).as(outputWord());
  }

  @Override
  public String steady(Prime prime, List<Line> lines) {
    Value input = value(0);
    Node delay = datapath.node(prime.delay());
    CType field = CType.stored(delay.range());
    int zeros = Long.numberOfTrailingZeros(prime.multiplier());
    Value value = input;
    if (prime.multiplier() != 1) {
      Range product = new Prime(0, prime.multiplier(), 0, Rounder.FLOOR).over(input.range());
      Accumulation.Product term =
          new Accumulation.Product(input, prime.multiplier() >> zeros, zeros, "");
      value = new Accumulation(List.of(term), product, 0).emit(delay.name() + "_dc", lines);
    }
    if (prime.shift() > 0) {
      Range range = prime.over(input.range());
      CType type = CType.signed(range);
      String rounded = round(value, prime.shift(), prime.rounder(), type);
      lines.add(Line.of("const " + type + " " + delay.name() + " = " + rounded + ";"));
      value = new Value(delay.name(), type, range);
    }
    return delay.range().contains(value.range())
        ? value.as(field)
        : field.cast(value.type(), clamp(value, delay.range()));
  }

  private Value value(int node) {
    return Objects.requireNonNull(values.get(node));
  }

  @Override
  public void input(String sample, List<Line> lines) {
    Op.Input input = datapath.input();
    CType given = CType.input(input);
    Range codes = input.codes();
    String value;
    if (!input.unsigned()) {
      Range any = Range.signed(given.bits());
      value = clamp(new Value(CType.I32.from(given, sample), CType.I32, any), codes);
    } else {
      String code = CType.U32.from(given, sample);
      String top = CType.U32.literal(codes.max());
      String limited =
          input.bits() == given.bits()
              ? code
              : "(" + code + " > " + top + " ? " + top + " : " + code + ")";
      value = "(int32_t)(" + limited + " - " + CType.U32.literal(input.offset()) + ")";
    }
    declare(0, value, lines);
  }

  @Override
  public void declare(int index, String expression, List<Line> lines) {
    Node node = datapath.node(index);
    CType type = CType.local(node.range());
    lines.add(Line.of("const " + type + " " + node.name() + " = " + expression + ";"));
    values.put(index, new Value(node.name(), type, node.range()));
  }

  @Override
  public void evaluate(int index, List<Line> lines) {
    Node node = datapath.node(index);
    CType type = CType.local(node.range());
    if (node.op() instanceof Op.Sum sum) {
      sum(index, sum, lines);
      return;
    }
    Value source = value(((Op.Unary) node.op()).source());
    if (node.op() instanceof Op.Round round) {
      Rounder rounder = biased.contains(round.source()) ? Rounder.FLOOR : round.rounder();
      declare(index, round(source, round.shift(), rounder, type), lines);
    } else if (node.op() instanceof Op.Residue residue) {
      declare(index, residue((Op.Round) datapath.node(residue.source()).op(), source, type), lines);
    } else if (node.op() instanceof Op.Clamp clamp) {
      declare(index, type.cast(source.type(), clamp(source, Range.signed(clamp.bits()))), lines);
    } else {
      int unused = type.bits() - ((Op.Wrap) node.op()).bits();
      declare(index, source.shifted(type, unused) + (unused > 0 ? " >> " + unused : ""), lines);
    }
  }

  private void sum(int index, Op.Sum sum, List<Line> lines) {
    Node node = datapath.node(index);
    long bias = 0;
    List<Op> readers =
        datapath.nodes().stream()
            .map(Node::op)
            .filter(op -> op.operands().contains(index))
            .toList();
    if (readers.size() == 1
        && readers.get(0) instanceof Op.Round round
        && round.rounder() == Rounder.NEAREST) {
      bias = 1L << (round.shift() - 1);
      biased.add(index);
    }
    List<Accumulation.Product> products =
        sum.terms().stream()
            .map(
                term ->
                    new Accumulation.Product(
                        value(term.source()),
                        term.multiplier(),
                        term.shift(),
                        Captions.coefficient(datapath, node, term)))
            .toList();
    values.put(index, new Accumulation(products, node.range(), bias).emit(node.name(), lines));
  }

  /** An expression of the result's type, computed in one that has room for what rounding adds. */
  static String round(Value source, int shift, Rounder rounder, CType result) {
    long half = 1L << (shift - 1);
    long most = rounder == Rounder.NEAREST || rounder == Rounder.EVEN ? half : 0;
    Range needed = new Range(source.range().min(), source.range().max() + most);
    CType type = shift > 31 || source.type() == CType.I64 ? CType.I64 : CType.signed(needed);
    String v = source.as(type);
    String biased =
        switch (rounder) {
          case FLOOR -> v;
          case NEAREST -> "(" + v + " + " + half + ")";
          case TOWARD_ZERO -> "(" + v + " + (" + v + " < 0 ? " + (2 * half - 1) + " : 0))";
          case EVEN -> "(" + v + " + " + (half - 1) + " + ((" + v + " >> " + shift + ") & 1))";
        };
    return result.cast(type, biased + " >> " + shift);
  }

  /** The residue is small, so the low bits of the sum are enough to find it. */
  private String residue(Op.Round round, Value rounded, CType type) {
    CType word = type.unsigned();
    String sum = value(round.source()).as(word);
    if (round.rounder() != Rounder.FLOOR && !biased.contains(round.source())) {
      return type.cast(word, sum + " - " + rounded.shifted(word, round.shift()));
    }
    String low =
        round.shift() == word.bits()
            ? sum
            : sum + " & 0x" + Long.toHexString((1L << round.shift()) - 1) + "u";
    if (round.rounder() == Rounder.FLOOR) {
      return type.cast(word, low);
    }
    return type.cast(word, "(" + low + ") - " + word.literal(1L << (round.shift() - 1)));
  }

  /** An expression of the source's type, which tests only the limits that it can reach. */
  static String clamp(Value source, Range limits) {
    String v = source.text();
    String text = v;
    if (source.range().min() < limits.min()) {
      String min = source.type().literal(limits.min());
      text = v + " < " + min + " ? " + min + " : " + text;
    }
    if (source.range().max() > limits.max()) {
      String max = source.type().literal(limits.max());
      text = v + " > " + max + " ? " + max + " : " + text;
    }
    return text;
  }
}
