package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.c.CMacros.CMacro;
import dev.biquadc.quantize.spi.Processor;
import java.math.BigInteger;
import java.util.Optional;

/** How a core multiplies by a constant. */
record ConstantMultiplier(Processor core, CMacros macros) {
  /** The largest constant whose halves both fit 16 signed bits. */
  private static final long LARGEST = 0x7fff7fffL;

  /** A constant of a 32-bit product. Compilers would turn many into a run of shifts and adds. */
  Optional<String> opaque(BigInteger constant) {
    return core.multiplier() == Processor.Multiplier.ANY
        ? Optional.empty()
        : Optional.of(macros.call(CMacro.K, CType.I32.literal(constant.intValue())));
  }

  /** A 64-bit product of two 32-bit values. */
  String wide(String operand, BigInteger constant) {
    return switch (core.multiplier()) {
      case LOW -> macros.product(operand, constant);
      case HALVES -> "(int64_t)" + operand + " * " + opaque(constant).orElseThrow();
      case ANY, ACCUMULATING -> "(int64_t)" + operand + " * " + constant;
    };
  }

  /** Whether {@link #wide} takes this constant. */
  boolean fits(BigInteger constant) {
    return constant.bitLength() < 32
        && (core.multiplier() != Processor.Multiplier.LOW || constant.longValue() <= LARGEST);
  }
}
