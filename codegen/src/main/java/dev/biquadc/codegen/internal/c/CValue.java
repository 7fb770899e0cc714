package dev.biquadc.codegen.internal.c;

import dev.biquadc.quantize.datapath.Range;

/** A C name or call, with its type and what it can be. */
record CValue(String text, CType type, Range range) {
  /** Converted to another type. */
  String as(CType other) {
    return other.from(type, text);
  }
}
