package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.CodeLine;
import dev.biquadc.codegen.internal.WideSum;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The values of over 64 bits in one C function, and what is read from them. */
final class CWideSums {
  private final Datapath datapath;
  private final CMacros macros;
  private final IntFunction<CValue> values;

  CWideSums(Datapath datapath, CMacros macros, IntFunction<CValue> values) {
    this.datapath = datapath;
    this.macros = macros;
    this.values = values;
  }

  /** The most stack that the arrays of one function take. */
  static int stackBytes(Datapath datapath, CMacros macros) {
    WideSum.Functions functions = macros.wideFunctions();
    int step =
        IntStream.range(0, datapath.size())
            .filter(node -> datapath.node(node).isWide())
            .map(node -> WideSum.of(datapath, node, functions, other -> "").columns())
            .sum();
    int prime =
        WideSum.primes(datapath).stream()
            .mapToInt(each -> WideSum.of(each, "", functions, "").columns())
            .sum();
    return Long.BYTES * Math.max(step, prime);
  }

  private WideSum sum(int index) {
    return WideSum.of(
        datapath,
        index,
        macros.wideFunctions(),
        node ->
            datapath.node(node).isWide() ? datapath.node(node).name() : values.apply(node).text());
  }

  /** Declares a wide node. */
  void declare(int index, List<CodeLine> lines) {
    declare(sum(index), lines);
  }

  /** An initializer could become a call to memset, so the statements set each column. */
  private void declare(WideSum sum, List<CodeLine> lines) {
    macros.use(sum);
    lines.add(CodeLine.of("int64_t " + sum.name() + "[" + sum.columns() + "];"));
    sum.statements().forEach(line -> lines.add(new CodeLine(line.code() + ";", line.comment())));
  }

  /** The rounding of a wide node. */
  String rounded(Op.Round round, CType type) {
    return type.cast(CType.U64, sum(round.source()).rounded(round.shift(), round.rounder(), "u"));
  }

  /** A residue that fits 64 bits, so that the low bits of the wide node are enough to find it. */
  String dropped(Op.Round round, CValue rounded, CType type) {
    String kept =
        round.shift() < Long.SIZE ? " - " + macros.shifted(rounded, CType.U64, round.shift()) : "";
    return type.cast(CType.U64, sum(round.source()).bits(0) + kept);
  }

  /** Declares the product of a wide prime, and gives its rounding. */
  String primed(Prime prime, CType type, List<CodeLine> lines) {
    WideSum product =
        WideSum.of(
            prime,
            datapath.node(prime.delay()).name() + "_dc",
            macros.wideFunctions(),
            values.apply(datapath.inputNode()).text());
    declare(product, lines);
    return type.cast(CType.U64, product.rounded(prime.shift(), prime.rounder(), "u"));
  }
}
