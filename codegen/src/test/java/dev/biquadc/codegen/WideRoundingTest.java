package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Knobs;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Port;
import dev.biquadc.quantize.datapath.Prime;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Role;
import dev.biquadc.quantize.datapath.Rounder;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What planned filters seldom have: ties, points at the ends of words, and uneven limits. */
class WideRoundingTest {
  private static final List<Integer> SHIFTS = List.of(40, 63, 64, 65, 96, 97, 200, 450);
  private static final long MULTIPLIER = -0x1234567L;
  private static final int PART_BITS = 24;
  private static final Range LIMITS = new Range(-9_000_000, 30_000_000);

  @TempDir Path folder;
  private final List<Node> nodes = new ArrayList<>();

  @ParameterizedTest
  @EnumSource(Rounder.class)
  void everyTargetIsExact(Rounder rounder) throws Exception {
    QuantizedFilter planned =
        Quantizer.quantize(
            Design.of(48_000, Cookbook.notch(2000, 8)), Arithmetic.builder().inputBits(32).build());
    QuantizedFilter filter =
        new QuantizedFilter(
            planned.design(), planned.arithmetic(), datapath(rounder), planned.verdict());
    long[] input = new Random(5).ints(400).asLongStream().toArray();
    long[] exact =
        IntStream.range(0, input.length)
            .mapToLong(n -> exact(input[n], n == 0 ? 0 : input[n - 1] & 1, rounder))
            .toArray();
    assertThat(exact).contains(LIMITS.min() + (1L << 31), LIMITS.max() + (1L << 31));

    assertThat(GeneratedCTest.runEveryWay(new Trial(filter, input), folder)).isEqualTo(exact);
    assertThat(
            CompiledJava.of(filter, folder).step(Arrays.stream(input).asDoubleStream().toArray()))
        .isEqualTo(Arrays.stream(exact).asDoubleStream().toArray());
  }

  /** The same graph in BigDecimal. */
  private static long exact(long x, long lastBit, Rounder rounder) {
    long total = 0;
    for (int shift : SHIFTS) {
      BigInteger sum =
          BigInteger.valueOf(x * MULTIPLIER).shiftLeft(shift - 2).add(BigInteger.valueOf(lastBit));
      RoundingMode mode =
          switch (rounder) {
            case FLOOR -> RoundingMode.FLOOR;
            case NEAREST -> sum.signum() < 0 ? RoundingMode.HALF_DOWN : RoundingMode.HALF_UP;
            case TOWARD_ZERO -> RoundingMode.DOWN;
            case EVEN -> RoundingMode.HALF_EVEN;
          };
      BigInteger kept =
          new BigDecimal(sum)
              .divide(new BigDecimal(BigInteger.ONE.shiftLeft(shift)), 0, mode)
              .toBigInteger();
      BigInteger residue = sum.subtract(kept.shiftLeft(shift));
      total += kept.longValue() << (Long.SIZE - PART_BITS) >> (Long.SIZE - PART_BITS);
      total +=
          isWide(shift, rounder)
              ? residue.shiftRight(shift - 20).longValueExact()
              : Range.signed(20).clamp(residue.longValueExact());
    }
    return LIMITS.clamp(total) + (1L << 31);
  }

  private static boolean isWide(int shift, Rounder rounder) {
    return shift + (rounder == Rounder.NEAREST ? 0 : 1) > Long.SIZE;
  }

  /** A quarter of the samples are ties, unless the last sample's lowest bit breaks them. */
  private Datapath datapath(Rounder rounder) {
    int x = add(0, new Op.Input(32, false), 32);
    int bit = add(1, new Op.Residue(add(1, new Op.Round(x, 1, Rounder.FLOOR), 31)), 2);
    int lastBit = add(1, new Op.Delay(bit), 2);
    List<Op.Term> parts = new ArrayList<>();
    for (int shift : SHIFTS) {
      Op sum =
          new Op.Sum(List.of(new Op.Term(x, MULTIPLIER, shift - 2), new Op.Term(lastBit, 1, 0)));
      int kept = add(1, new Op.Round(add(1, sum, shift + 58), shift, rounder), 59);
      boolean wide = isWide(shift, rounder);
      int residue = add(1, new Op.Residue(kept), wide ? shift + 1 : Math.min(Long.SIZE, shift + 1));
      Op top = wide ? new Op.Round(residue, shift - 20, Rounder.FLOOR) : new Op.Clamp(residue, 20);
      parts.add(new Op.Term(add(1, top, 22), 1, 0));
      parts.add(new Op.Term(add(1, new Op.Wrap(kept, PART_BITS), PART_BITS), 1, 0));
    }
    int y = add(2, new Op.Clamp(add(1, new Op.Sum(parts), 30), 32, LIMITS), 32);
    return new Datapath(
        nodes,
        List.of(new Prime(lastBit, 0, 0, Rounder.FLOOR)),
        Numbers.INTEGER,
        List.of(new Port(Port.SAMPLE, x, 0)),
        List.of(new Port(Port.RESULT, y, 1L << 31)),
        Knobs.NONE);
  }

  private int add(int section, Op op, int bits) {
    int below = Math.max(0, bits - Long.SIZE);
    nodes.add(
        new Node(
            "n" + nodes.size(),
            section,
            op,
            0,
            Range.signed(bits - below),
            Role.INTERMEDIATE,
            below));
    return nodes.size() - 1;
  }
}
