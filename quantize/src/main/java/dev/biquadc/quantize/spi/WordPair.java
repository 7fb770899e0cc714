package dev.biquadc.quantize.spi;

import dev.biquadc.quantize.datapath.Op;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A sum in two 32-bit words, modulo 2^64, by multiply-accumulates.
 *
 * <p>Scaled up so that the binary point lies between the words, the high word is the rounded result
 * and the low word is the residue, with no shift. A constant that then outgrows 32 bits is split:
 * its whole part, such as the 2 of an a1 near 2, goes straight into the high word.
 *
 * @param scale the words hold the sum times 2^scale
 * @param parts every term but the carry, which the low word starts with
 */
public record WordPair(RoundedSum sum, int scale, List<SplitTerm> parts) implements SumForm {
  /** A term as {@code v * whole * 2^32 + (v << raise) * fraction}. */
  public record SplitTerm(Op.Term term, int whole, int raise, int fraction) {}

  static WordPair of(RoundedSum sum) {
    WordPair shifted = scaled(sum, 0);
    WordPair aligned =
        sum.isRounded() && sum.shift() < 32 ? scaled(sum, 32 - sum.shift()) : shifted;
    return aligned.instructions() <= shifted.instructions() ? aligned : shifted;
  }

  private static WordPair scaled(RoundedSum sum, int scale) {
    List<SplitTerm> parts = new ArrayList<>();
    for (Op.Term term : sum.terms()) {
      if (!sum.carry().equals(Optional.of(term))) {
        parts.add(
            part(term, RoundedSum.constant(term).shiftLeft(scale), 32 - sum.operand(term).bits()));
      }
    }
    return new WordPair(sum, scale, parts);
  }

  private static SplitTerm part(Op.Term term, BigInteger constant, int room) {
    int fraction = constant.intValue();
    int whole = constant.subtract(BigInteger.valueOf(fraction)).shiftRight(32).intValue();
    int raise = constant.bitLength() - 31;
    return fraction != 0
            && !RoundedSum.isShift(whole)
            && raise <= Math.min(room, constant.getLowestSetBit())
        ? new SplitTerm(term, 0, raise, constant.shiftRight(raise).intValue())
        : new SplitTerm(term, whole, 0, fraction);
  }

  /** Where the result's last bit is in the pair. */
  public int point() {
    return sum.shift() + scale;
  }

  /** Whether the words must be set before the first product, which could otherwise set them. */
  public boolean startsSet() {
    return sum.bias() != 0
        || sum.carry().isPresent()
        || parts.stream().allMatch(part -> part.fraction() == 0);
  }

  @Override
  public double instructions() {
    long wholes = parts.stream().filter(part -> part.whole() != 0).count();
    long others =
        parts.stream()
            .mapToLong(part -> (part.fraction() != 0 ? 1 : 0) + (part.raise() > 0 ? 1 : 0))
            .sum();
    // One instruction adds two whole parts, or sets the high word to 0.
    long start = startsSet() ? Math.max(1, wholes - 1) + (sum.carry().isPresent() ? 0 : 1) : wholes;
    int result = !sum.isRounded() || point() == 32 ? 0 : point() > 32 ? 1 : 2;
    int residue = sum.residue().isEmpty() || (sum.carry().isPresent() && point() == 32) ? 0 : 1;
    return start + others + result + residue + constants() / 2.0;
  }

  @Override
  public int constants() {
    return (int)
        parts.stream()
            .flatMap(
                part ->
                    Stream.of(part.fraction(), RoundedSum.isShift(part.whole()) ? 0 : part.whole()))
            .filter(k -> k != 0)
            .distinct()
            .count();
  }
}
