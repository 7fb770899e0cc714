package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Line;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.spi.Processor;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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
  private final Products multiplier;
  private final long bias;
  private final Range range;
  private final CType type;
  private final boolean chained;

  /** The sum of the products, whose total lies in {@code total}, and of a bias. */
  Accumulation(List<Product> given, Range total, long bias, Products multiplier) {
    this.multiplier = multiplier;
    products =
        multiplier.core().isNarrow() && total.bits() > 32
            ? given.stream().flatMap(this::inWords).toList()
            : given;
    this.bias = bias;
    range = new Range(total.min() + bias, total.max() + bias);
    CType signed = CType.signed(range);
    BigInteger reach = BigInteger.valueOf(bias);
    for (Product product : products) {
      Range operand = product.operand().range();
      long size = Math.max(1, Math.max(-operand.min(), operand.max()));
      reach = reach.add(product.factor().abs().multiply(BigInteger.valueOf(size)));
    }
    chained =
        signed == CType.I32
            && multiplier.core().multiplier() == Processor.Multiplier.ACCUMULATING
            && products.stream().anyMatch(Product::multiplies)
            && products.stream().allMatch(p -> p.shift() < 32);
    type = reach.bitLength() < signed.bits() && !chained ? signed : signed.unsigned();
  }

  /** A product as several whose constants each fit a word, if its operand does. */
  private Stream<Product> inWords(Product product) {
    if (product.operand().type() != CType.I32
        || multiplier.fits(BigInteger.valueOf(product.multiplier()))) {
      return Stream.of(product);
    }
    long low = product.multiplier() << 33 >> 33;
    long high = product.multiplier() - low;
    int zeros = Long.numberOfTrailingZeros(high);
    return Stream.concat(
        Stream.of(new Product(product.operand(), low, product.shift(), product.comment())),
        inWords(
            new Product(
                product.operand(), high >> zeros, product.shift() + zeros, "its high bits")));
  }

  /** Declares {@code name}, and gives the sum as a signed value. */
  Value emit(String name, List<Line> lines) {
    if (chained) {
      return chain(name, lines);
    }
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

  /** One word by multiply-accumulates. They start from what needs no instruction to be added. */
  private Value chain(String name, List<Line> lines) {
    List<Product> left = new ArrayList<>(products);
    Product first =
        products.stream()
            .filter(p -> p.factor().equals(BigInteger.ONE))
            .findFirst()
            .orElseGet(
                () -> products.stream().filter(Product::multiplies).findFirst().orElseThrow());
    if (bias == 0) {
      left.remove(first);
    }
    lines.add(
        bias == 0
            ? new Line("uint32_t " + name + " =" + term(first).substring(1) + ";", first.comment())
            : new Line(
                "uint32_t " + name + " = " + bias + "u;", "half of the last place, to round"));
    left.sort(Comparator.comparing(product -> !product.multiplies()));
    for (Product product : left) {
      String term = term(product);
      lines.add(
          new Line(
              product.multiplies()
                  ? "MLA("
                      + name
                      + ", "
                      + product.operand().as(CType.I32)
                      + ", "
                      + CType.I32.literal(product.factor().intValue())
                      + ");"
                  : name + " " + term.charAt(0) + "=" + term.substring(1) + ";",
              product.comment()));
    }
    return new Value("(int32_t)" + name, CType.I32, range);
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
    int spill = 0;
    while (!multiplier.fits(product.factor().shiftRight(spill))) {
      spill++;
    }
    if (type.bits() == 64 && spill <= product.shift() && operand.type() == CType.I32) {
      BigInteger constant = product.factor().shiftRight(spill);
      if (operand.range().bits() + spill <= 32) {
        return "+ "
            + type.cast(CType.I64, multiplier.wide(operand.shifted(CType.I32, spill), constant));
      }
      if (multiplier.core().isNarrow()) {
        return "+ "
            + new Value("(" + multiplier.wide(operand.text(), constant) + ")", CType.I64, range)
                .shifted(type, spill);
      }
    }
    Optional<String> opaque =
        type.bits() == 32 ? multiplier.opaque(product.factor()) : Optional.empty();
    if (opaque.isPresent()) {
      return "+ " + operand.as(type) + " * " + type.from(CType.I32, opaque.get());
    }
    if (type == CType.signed(range)) {
      return "+ " + operand.as(type) + " * " + product.factor();
    }
    BigInteger size = product.factor().abs().mod(BigInteger.ONE.shiftLeft(type.bits()));
    return sign + operand.as(type) + " * " + size + "u";
  }
}
