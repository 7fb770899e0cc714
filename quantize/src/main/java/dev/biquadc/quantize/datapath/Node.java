package dev.biquadc.quantize.datapath;

/**
 * One value in a datapath: an integer that stands for itself over 2^fractionBits, where full scale
 * is 1.
 *
 * @param name unique, and an identifier in every target
 * @param section the section that it belongs to, from 1; 0 is the input stage, and one more than
 *     the last section is the output stage
 * @param range proved for every input, from zero state or from a primed one
 */
public record Node(String name, int section, Op op, int fractionBits, Range range, Role role) {
  /** A node with no particular role. */
  public Node(String name, int section, Op op, int fractionBits, Range range) {
    this(name, section, op, fractionBits, range, Role.INTERMEDIATE);
  }

  public boolean isDelay() {
    return op instanceof Op.Delay;
  }

  public Node withOp(Op other) {
    return new Node(name, section, other, fractionBits, range, role);
  }

  public Node withRange(Range other) {
    return new Node(name, section, op, fractionBits, other, role);
  }

  /** The real value of an integer at this node. */
  public double real(long integer) {
    return Math.scalb((double) integer, -fractionBits);
  }
}
