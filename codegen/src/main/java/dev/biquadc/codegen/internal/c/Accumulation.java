package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Line;
import dev.biquadc.quantize.datapath.Range;
import java.math.BigInteger;
import java.util.List;

/**
 * A sum as C statements, one for each term. It is signed where every partial sum is known to fit,
 * and otherwise unsigned, where wrapping is defined and the total still comes out right.
 */
final class Accumulation {
  /** A term with its operand, and the real coefficient for the comment. */
  record Product(Value operand, long multiplier, int shift, String comment) {
    BigInteger factor() {
      return BigInteger.valueOf(multiplier).shiftLeft(shift);
    }

    boolean multiplies() {
      return Math.abs(multiplier) != 1;
    }
  }

  private final List<Product> products;
  private final long bias;
  private final Range range;
  private final CType type;

  /** The sum of the products, whose total lies in {@code total}, and of a bias. */
  Accumulation(List<Product> products, Range total, long bias) {

    this.products = products;
    this.bias = bias;
    range = new Range(total.min() + bias, total.max() + bias);
    CType signed = CType.signed(range);
    BigInteger reach = BigInteger.valueOf(bias);
    for (Product product : products) {
      Range operand = product.operand().range();
      long size = Math.max(1, Math.max(-operand.min(), operand.max()));
      reach = reach.add(product.factor().abs().multiply(BigInteger.valueOf(size)));
    }
    type = reach.bitLength() < signed.bits() ? signed : signed.unsigned();
  }

  /** Declares {@code name}, and gives the sum as a signed value. */
  Value emit(String name, List<Line> lines) {
    List<String> terms = products.stream().map(this::term).toList();
    if (bias == 0
        && products.stream().noneMatch(Product::multiplies)
        && type == CType.signed(range)) {
      String sum =
          terms.isEmpty()
              ? "0"
              : String.join(" ", terms).replaceFirst("^\\+ ", "").replaceFirst("^- ", "-");
      lines.add(Line.of("const " + type + " " + name + " = " + sum + ";"));
      return new Value(name, type, range);
    }
    boolean started = bias != 0 || terms.isEmpty() || terms.get(0).startsWith("-");
    if (started) {
      lines.add(
          new Line(
              type + " " + name + " = " + type.literal(bias) + ";",
              bias == 0 ? "" : "half of the last place, to round"));
    }
    for (int i = 0; i < terms.size(); i++) {
      String term = terms.get(i);
      String start =
          i == 0 && !started ? type + " " + name + " =" : name + " " + term.charAt(0) + "=";
      lines.add(new Line(start + term.substring(1) + ";", products.get(i).comment()));
    }
    CType signed = CType.signed(range);
    return new Value(signed.from(type, name), signed, range);
  }

  /** A sign, a space and an expression of the sum's type. */
  private String term(Product product) {
    Value operand = product.operand();
    String sign = product.multiplier() < 0 ? "- " : "+ ";
    if (product.shift() >= type.bits()) {
      // Nothing of the term is left in a word that wraps.
      return "+ (" + operand.as(type) + " & 0u)";
    }
    if (!product.multiplies()) {
      return sign + operand.shifted(type, product.shift());
    }
    // CPUs multiply 32 by 32 bits and add, so the sign goes into the constant, and so does as much
    // of the shift as it has room for.
    int spill = Math.max(0, product.factor().bitLength() - 31);
    if (type.bits() == 64
        && spill <= product.shift()
        && operand.type() == CType.I32
        && operand.range().bits() + spill <= 32) {
      String widened = "(int64_t)" + operand.shifted(CType.I32, spill);
      return "+ " + type.cast(CType.I64, widened + " * " + product.factor().shiftRight(spill));
    }
    if (type == CType.signed(range)) {
      return "+ " + operand.as(type) + " * " + product.factor();
    }
    BigInteger size = product.factor().abs().mod(BigInteger.ONE.shiftLeft(type.bits()));
    return sign + operand.as(type) + " * " + size + "u";
  }
}
