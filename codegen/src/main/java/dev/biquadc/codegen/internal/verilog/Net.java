package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.quantize.datapath.Node;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A wire or register. Every use says which bits it takes, so that no width is left to Verilog's
 * rules, and the bits that nothing reads are known.
 */
final class Net {
  private final String name;
  private final int width;
  private final boolean signed;
  private final BitSet read = new BitSet();

  Net(String name, int width, boolean signed) {
    this.name = name;
    this.width = width;
    this.signed = signed;
  }

  /** The width that just holds a node's range. */
  static int widthOf(Node node) {
    return node.range().storedBits() + node.rangeShift();
  }

  /** A constant modulo 2^width. */
  static String literal(BigInteger value, int width) {
    BigInteger size = value.abs().mod(BigInteger.ONE.shiftLeft(width));
    return (value.signum() < 0 ? "-" : "") + width + "'d" + size;
  }

  static String literal(long value, int width) {
    return literal(BigInteger.valueOf(value), width);
  }

  String name() {
    return name;
  }

  int width() {
    return width;
  }

  boolean isSigned() {
    return signed;
  }

  /** Such as {@code signed [15:0] x}. */
  String declaration() {
    return (signed ? "signed " : "") + "[" + (width - 1) + ":0] " + name;
  }

  /** The value times 2^shift, rounded down, as exactly this many bits. */
  String fit(int shift, int bits) {
    int zeros = Math.min(bits, Math.max(0, shift));
    int low = Math.max(0, -shift);
    int own = Math.max(0, Math.min(bits - zeros, width - low));
    int extension = bits - zeros - own;
    List<String> parts = new ArrayList<>();
    if (extension > 0) {
      parts.add(
          !signed
              ? extension + "'d0"
              : extension == 1 ? sign() : "{" + extension + "{" + sign() + "}}");
    }
    if (own > 0) {
      parts.add(slice(low + own - 1, low));
    }
    if (zeros > 0) {
      parts.add(zeros + "'d0");
    }
    return parts.size() == 1 ? parts.get(0) : "{" + String.join(", ", parts) + "}";
  }

  String whole() {
    return fit(0, width);
  }

  /** The bit of this weight, at any height. */
  String bit(int index) {
    return fit(-index, 1);
  }

  String sign() {
    return signed ? slice(width - 1, width - 1) : "1'd0";
  }

  /** The bits from {@code low} up that do not stand for the sign; there must be one. */
  String magnitudeFrom(int low) {
    return slice(width - (signed ? 2 : 1), low);
  }

  /** The runs of bits that nothing has read. */
  List<String> unread() {
    List<String> runs = new ArrayList<>();
    for (int low = read.nextClearBit(0); low < width; low = read.nextClearBit(low)) {
      int next = read.nextSetBit(low);
      runs.add(slice((next < 0 ? width : next) - 1, low));
    }
    return runs;
  }

  private String slice(int high, int low) {
    read.set(low, high + 1);
    return high - low + 1 == width
        ? name
        : name + "[" + (high == low ? "" : high + ":") + low + "]";
  }
}
