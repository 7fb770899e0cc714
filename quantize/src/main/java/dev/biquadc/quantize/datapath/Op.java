package dev.biquadc.quantize.datapath;

import java.util.List;

/**
 * What a node computes. Operands are indices into {@link Datapath#nodes}, and come before the node
 * unless it is a {@link Delay}.
 */
public sealed interface Op {
  /** The nodes that this one reads. */
  List<Integer> operands();

  /**
   * The sample. One outside {@link #codes} is clamped to them; an unsigned one then has mid-scale
   * taken off, so the node is always signed.
   */
  record Input(int bits, boolean unsigned) implements Op {
    /** The code that means zero. */
    public long offset() {
      return unsigned ? 1L << (bits - 1) : 0;
    }

    /** The samples that are in range, as the caller gives them. */
    public Range codes() {
      return unsigned ? new Range(0, (1L << bits) - 1) : Range.signed(bits);
    }

    @Override
    public List<Integer> operands() {
      return List.of();
    }
  }

  /**
   * 2^exponent, in floating point only. Added in a loop, it keeps a decay from reaching denormals.
   */
  record Constant(int exponent) implements Op {
    public double value() {
      return Math.scalb(1.0, exponent);
    }

    @Override
    public List<Integer> operands() {
      return List.of();
    }
  }

  /** An operation on one node. */
  sealed interface Unary extends Op {
    int source();

    @Override
    default List<Integer> operands() {
      return List.of(source());
    }
  }

  /** The value that the source had one sample ago: a word of state. */
  record Delay(int source) implements Unary {}

  /**
   * An exact sum of constant multiples. Only the total is known to fit the node's range, so terms
   * may be added in any order, in any wrapping arithmetic that is wide enough for the total. It is
   * taken modulo 2^63, which only a wrap that follows can rely on.
   *
   * <p>In floating point the terms are added from the first to the last, and every product and
   * partial sum is rounded.
   */
  record Sum(List<Term> terms) implements Op {
    public Sum {
      terms = List.copyOf(terms);
    }

    @Override
    public List<Integer> operands() {
      return terms.stream().map(Term::source).toList();
    }
  }

  /** One product in a sum: {@code source * multiplier * 2^shift}. The multiplier is odd. */
  record Term(int source, long multiplier, int shift) {
    /** The whole constant. In floating point the shift may be negative, and this is exact. */
    public double factor() {
      return Math.scalb((double) multiplier, shift);
    }

    /** Whether the product is more than a shift. */
    public boolean multiplies() {
      return Math.abs(multiplier) != 1;
    }
  }

  /** The source without its lowest {@code shift} bits. */
  record Round(int source, int shift, Rounder rounder) implements Unary {}

  /** The bits that a {@link Round}, the source, dropped: its operand less its result. */
  record Residue(int source) implements Unary {}

  /** The source, saturated to a signed width. */
  record Clamp(int source, int bits) implements Unary {}

  /** The low bits of the source, as a signed number. */
  record Wrap(int source, int bits) implements Unary {}
}
