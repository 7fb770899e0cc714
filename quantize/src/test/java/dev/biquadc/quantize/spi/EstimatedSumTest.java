package dev.biquadc.quantize.spi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Rounder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** An estimate misses by less than 2^31 wherever its operands are, not only where a signal goes. */
class EstimatedSumTest {
  private static final Processor CORE = Processor.of(Arithmetic.Cpu.CORTEX_M0);

  @Test
  void theLowWordAlwaysCorrectsTheEstimate() {
    Random random = new Random(6);
    int found = 0;
    long widest = 0;
    for (int trial = 0; trial < 400; trial++) {
      Optional<EstimatedSum> estimate = EstimatedSum.of(RoundedSum.of(sum(random), 4), CORE);
      for (int corner = 0; estimate.isPresent() && corner < 256; corner++) {
        long miss = miss(estimate.get(), corner);
        assertThat(miss).isBetween((long) Integer.MIN_VALUE, (long) Integer.MAX_VALUE);
        widest = Math.max(widest, Math.abs(miss));
      }
      found += estimate.isPresent() ? 1 : 0;
    }
    assertThat(found).isBetween(100, 399);
    assertThat(widest)
        .as("the test comes near the limit")
        .isGreaterThan((long) (0.95 * Integer.MAX_VALUE));
  }

  /** Four operands, their sum with constants of up to 2 in size, and its rounding. */
  private static Datapath sum(Random random) {
    int bits = random.nextInt(20, 31);
    int shift = random.nextInt(13, 27);
    List<Node> nodes = new ArrayList<>();
    List<Op.Term> terms = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      nodes.add(new Node("v" + i, 0, new Op.Input(bits, false), 0, Range.signed(bits)));
      int zeros = random.nextInt(4) == 0 ? random.nextInt(shift) : 0;
      terms.add(new Op.Term(i, random.nextLong() >> (62 - shift + zeros) | 1, zeros));
    }
    nodes.add(new Node("sum", 1, new Op.Sum(terms), 0, Range.signed(bits + shift)));
    nodes.add(
        new Node(
            "y",
            1,
            new Op.Round(4, shift, random.nextBoolean() ? Rounder.FLOOR : Rounder.NEAREST),
            0,
            Range.signed(bits)));
    return new Datapath(nodes, List.of());
  }

  /** Each operand is near one end of its range, with the bits that are dropped all 0 or all 1. */
  private static long miss(EstimatedSum estimate, int corner) {
    long miss = estimate.sum().bias();
    for (EstimatedSum.EstimatedTerm part : estimate.parts()) {
      int choice = corner >> 2 * part.term().source();
      Range range = estimate.sum().operand(part.term());
      long dropped = (1L << part.drop()) - 1;
      long v =
          range.clamp(
              ((choice & 1) == 0 ? range.min() : range.max()) & ~dropped
                  | ((choice & 2) == 0 ? 0 : dropped));
      long constant =
          (part.term().multiplier() << part.term().shift())
              - ((long) part.whole() << estimate.sum().shift());
      miss += v * constant - ((v >> part.drop()) * part.coarse() << estimate.scale());
    }
    return miss;
  }
}
