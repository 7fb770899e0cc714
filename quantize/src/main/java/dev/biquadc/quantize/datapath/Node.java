package dev.biquadc.quantize.datapath;

import java.math.BigInteger;

/**
 * One value in a datapath: an integer that stands for itself over 2^fractionBits, where full scale
 * is 1.
 *
 * @param name unique, and an identifier in every target
 * @param section the section that it belongs to, from 1; 0 is the input stage, and one more than
 *     the last section is the output stage
 * @param range proved for every input, from zero state or from a primed one
 * @param rangeShift 0, unless the node {@linkplain #isWide is wide}: then {@code range} is that of
 *     its top 64 bits, and this many lie below them
 */
public record Node(
    String name, int section, Op op, int fractionBits, Range range, Role role, int rangeShift) {
  /** A node with no particular role. */
  public Node(String name, int section, Op op, int fractionBits, Range range) {
    this(name, section, op, fractionBits, range, Role.INTERMEDIATE);
  }

  /** A node that is not wide. */
  public Node(String name, int section, Op op, int fractionBits, Range range, Role role) {
    this(name, section, op, fractionBits, range, role, 0);
  }

  /**
   * Whether it needs more than 64 bits. Only a sum or a residue can, and only roundings read it
   * then. Any other node that is rounded has at most 63 bits, and loses at most 62.
   */
  public boolean isWide() {
    return rangeShift > 0;
  }

  /** The width in two's complement, sign included. */
  public int bits() {
    return range.bits() + rangeShift;
  }

  /** The least value that it is proved to keep to. */
  public BigInteger min() {
    return BigInteger.valueOf(range.min()).shiftLeft(rangeShift);
  }

  /** The greatest value that it is proved to keep to. */
  public BigInteger max() {
    return BigInteger.valueOf(range.max())
        .add(BigInteger.ONE)
        .shiftLeft(rangeShift)
        .subtract(BigInteger.ONE);
  }

  public boolean isDelay() {
    return op instanceof Op.Delay;
  }

  public Node withOp(Op other) {
    return new Node(name, section, other, fractionBits, range, role, rangeShift);
  }

  public Node withRange(Range other, int otherShift) {
    return new Node(name, section, op, fractionBits, other, role, otherShift);
  }

  /** The real value of an integer at this node. */
  public double real(long integer) {
    return Math.scalb((double) integer, -fractionBits);
  }
}
