package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.Line;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.spi.EstimatedSum;
import dev.biquadc.quantize.spi.RoundedSum;
import dev.biquadc.quantize.spi.WordPair;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** The statements of a sum in a form that is tuned to a core, with its rounding and its residue. */
final class TunedSums {
  private final RoundedSum sum;
  private final IntFunction<Value> values;
  private final List<Line> lines;
  private final Node node;
  private final Map<Integer, String> results = new HashMap<>();

  private TunedSums(RoundedSum sum, IntFunction<Value> values, List<Line> lines) {
    this.sum = sum;
    this.values = values;
    this.lines = lines;
    node = sum.datapath().node(sum.index());
  }

  /** Writes the statements, and gives the expressions of the nodes that they settle. */
  static Map<Integer, String> emit(WordPair form, IntFunction<Value> values, List<Line> lines) {
    TunedSums sums = new TunedSums(form.sum(), values, lines);
    sums.pair(form);
    return sums.results;
  }

  /** The same for an estimate and its correction. */
  static Map<Integer, String> emit(EstimatedSum form, IntFunction<Value> values, List<Line> lines) {
    TunedSums sums = new TunedSums(form.sum(), values, lines);
    sums.estimate(form);
    return sums.results;
  }

  private String word(String suffix) {
    return node.name().replaceFirst("_acc$", "") + "_" + suffix;
  }

  private void pair(WordPair form) {
    String high = word("hi");
    String low = word("lo");
    List<String> wholes = new ArrayList<>();
    // Positive parts first: a CPU subtracts as cheaply as it adds, but negating takes an
    // instruction.
    form.parts().stream()
        .filter(part -> part.whole() != 0)
        .sorted(Comparator.comparing(part -> part.whole() < 0))
        .forEach(part -> wholes.add(times(operand(part.term()), part.whole())));
    long bias = sum.bias() << form.scale();
    if (bias >> 32 != 0) {
      wholes.add("+ " + (bias >> 32) + "u");
    }
    if (form.startsSet()) {
      lines.add(
          new Line(
              "uint32_t " + high + " = " + total(wholes) + ";",
              wholes.isEmpty() ? "" : "the whole parts"));
      lines.add(
          sum.carry()
              .map(
                  carry ->
                      new Line(
                          "uint32_t " + low + " = " + operand(carry).as(CType.U32) + ";",
                          "what the last sample's rounding dropped"))
              .orElse(
                  new Line(
                      "uint32_t " + low + " = " + (bias & 0xffffffffL) + "u;",
                      (int) bias == 0 ? "" : "half of the last place, to round")));
    } else {
      lines.add(Line.of("uint32_t " + high + ", " + low + ";"));
    }
    boolean started = form.startsSet();
    for (WordPair.SplitTerm part : form.parts()) {
      if (part.fraction() != 0) {
        String code =
            (started ? "MAC(" : "MUL(")
                + high
                + ", "
                + low
                + ", "
                + operand(part.term()).shifted(CType.I32, part.raise())
                + ", "
                + CType.I32.literal(part.fraction())
                + ");";
        lines.add(new Line(code, caption(part.term(), part.whole())));
        started = true;
      }
    }
    if (!form.startsSet() && !wholes.isEmpty()) {
      lines.add(new Line(high + " += " + total(wholes) + ";", "the whole parts"));
    }
    int point = form.point();
    if (!sum.isRounded()) {
      results.put(sum.index(), "(int64_t)((uint64_t)" + high + " << 32 | " + low + ")");
      return;
    }
    results.put(
        sum.round(),
        point >= 32
            ? "(int32_t)" + high + (point > 32 ? " >> " + (point - 32) : "")
            : "(int32_t)(" + high + " << " + (32 - point) + " | " + low + " >> " + point + ")");
    boolean carried = sum.carry().isPresent() && point == 32;
    sum.residue()
        .ifPresent(
            residue ->
                results.put(
                    residue,
                    carried
                        ? low
                        : residue(
                            residue,
                            point < 32
                                ? masked(low)
                                : form.scale() == 0
                                    ? low
                                    : "(" + low + " >> " + form.scale() + ")")));
  }

  private void estimate(EstimatedSum form) {
    String low = word("lo");
    String top = word("top");
    int rest = sum.shift() - form.scale();
    lines.add(
        new Line("uint32_t " + low + " = " + sum.bias() + "u;", "the sum, wrapped to 32 bits"));
    lines.add(
        new Line("uint32_t " + top + " = 0u;", "the sum / 2^" + form.scale() + ", estimated"));
    List<String> wholes = new ArrayList<>();
    for (EstimatedSum.EstimatedTerm part : form.parts()) {
      Value operand = operand(part.term());
      if (part.coarse() != 0) {
        Value dropped =
            part.drop() == 0
                ? operand
                : new Value(
                    "(" + operand.text() + " >> " + part.drop() + ")",
                    operand.type(),
                    operand.range());
        lines.add(Line.of(add(top, times(dropped, part.coarse()))));
      }
      if (part.fraction() != 0) {
        lines.add(
            new Line(
                add(low, times(operand, part.fraction())), caption(part.term(), part.whole())));
      }
      if (part.whole() << rest != 0) {
        wholes.add(times(operand, part.whole() << rest));
      }
    }
    lines.add(
        new Line(
            top
                + " += (uint32_t)((int32_t)("
                + low
                + " - ("
                + top
                + " << "
                + form.scale()
                + ")) >> "
                + form.scale()
                + ");",
            "now exact: the miss is under 2^31"));
    if (!wholes.isEmpty()) {
      lines.add(new Line(top + " += " + total(wholes) + ";", "the whole parts"));
    }
    results.put(sum.round(), "(int32_t)" + top + (rest > 0 ? " >> " + rest : ""));
    sum.residue().ifPresent(residue -> results.put(residue, residue(residue, masked(low))));
  }

  private Value operand(Op.Term term) {
    return values.apply(term.source());
  }

  private String caption(Op.Term term, int whole) {
    return Captions.coefficient(sum.datapath(), node, term)
        + (whole == 0 ? "" : ", less its whole part");
  }

  private String masked(String low) {
    return "(" + low + " & 0x" + Long.toHexString((1L << sum.shift()) - 1) + "u)";
  }

  private String residue(int residue, String dropped) {
    CType type = CType.local(sum.datapath().node(residue).range());
    return sum.bias() == 0
        ? type.from(CType.U32, dropped)
        : type.cast(CType.U32, dropped + " - " + sum.bias() + "u");
  }

  /** A sign, a space and a product modulo 2^32. */
  private static String times(Value operand, int constant) {
    if (RoundedSum.isShift(constant)) {
      return (constant < 0 ? "- " : "+ ")
          + operand.shifted(CType.U32, Integer.numberOfTrailingZeros(constant));
    }
    return "+ " + operand.as(CType.U32) + " * (uint32_t)K(" + constant + ")";
  }

  private static String add(String word, String term) {
    return word + " " + term.charAt(0) + "=" + term.substring(1) + ";";
  }

  private static String total(List<String> terms) {
    return ("0u " + String.join(" ", terms)).replaceFirst("^0u \\+ ", "").strip();
  }
}
