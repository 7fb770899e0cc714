package dev.biquadc.codegen.internal.c;

import dev.biquadc.quantize.datapath.Range;

/** A C name or call, with its type and what it can be. */
record Value(String text, CType type, Range range) {
  /** Converted to another type. */
  String as(CType other) {
    return other.from(type, text);
  }

  /** Times 2^shift in a type that holds the product, or that wraps. */
  String shifted(CType result, int shift) {
    if (shift == 0) {
      return as(result);
    }
    return result == result.unsigned()
        ? "(" + as(result) + " << " + shift + ")"
        : "SHL" + result.bits() + "(" + text + ", " + shift + ")";
  }
}
