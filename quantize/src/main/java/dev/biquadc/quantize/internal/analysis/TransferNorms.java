package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.core.Polynomials;
import dev.biquadc.quantize.internal.response.ExactPolynomial;
import dev.biquadc.quantize.internal.response.Transfer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Proved norms of stable transfer functions. It remembers them, since the graphs that a planner
 * tries have most of their responses in common.
 */
public final class TransferNorms {
  private final Map<Basis, BlockNorms> bases = new ConcurrentHashMap<>();
  private final Map<NormKey, BlockNorms.Norms> known = new ConcurrentHashMap<>();

  private record Basis(List<ExactPolynomial> loops, int size) {}

  private record NormKey(Transfer transfer, BlockNorms.Effort effort) {}

  BlockNorms.Norms of(Transfer transfer, BlockNorms.Effort effort) {
    if (transfer.numerator().isZero()) {
      return new BlockNorms.Norms(0, 0, 0);
    }
    int exponent = transfer.numerator().magnitude();
    NormKey question =
        new NormKey(
            new Transfer(transfer.numerator().scalb(-exponent).withoutDelay(), transfer.loops()),
            effort);
    BlockNorms.Norms unit = known.get(question);
    if (unit == null) {
      ExactPolynomial numerator = question.transfer.numerator();
      int order = transfer.loops().stream().mapToInt(loop -> loop.length() - 1).sum();
      unit =
          bases
              .computeIfAbsent(
                  new Basis(transfer.loops(), Math.max(order + 1, numerator.length())),
                  TransferNorms::blocks)
              .of(numerator, effort);
      known.put(question, unit);
    }
    // The least normal number stands in for whatever underflows.
    return new BlockNorms.Norms(
        Math.scalb(unit.l1(), exponent) + Double.MIN_NORMAL,
        Math.scalb(unit.peak(), exponent) + Double.MIN_NORMAL,
        Math.scalb(unit.energy(), 2 * exponent));
  }

  private static BlockNorms blocks(Basis basis) {
    List<Complex> poles =
        basis.loops.stream()
            .map(
                loop ->
                    new Polynomials(
                        List.of(1.0),
                        IntStream.range(0, loop.length())
                            .mapToObj(i -> loop.value(i).doubleValue())
                            .toList()))
            .flatMap(loop -> loop.cascade().zpk().poles().stream())
            .toList();
    return new BlockNorms(
        new Lattice(new Transfer(ExactPolynomial.of(1), basis.loops).denominator(), basis.size),
        poles);
  }
}
