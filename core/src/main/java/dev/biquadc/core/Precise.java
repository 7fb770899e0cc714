package dev.biquadc.core;

import java.math.BigDecimal;
import java.math.MathContext;
import org.apache.commons.math3.complex.Complex;

/** A complex number to {@link #DIGITS} digits, for the steps in which doubles would cancel. */
record Precise(BigDecimal real, BigDecimal imaginary) {
  static final MathContext DIGITS = new MathContext(120);

  static Precise of(Complex z) {
    return new Precise(new BigDecimal(z.getReal()), new BigDecimal(z.getImaginary()));
  }

  Precise plus(Precise other) {
    return new Precise(real.add(other.real, DIGITS), imaginary.add(other.imaginary, DIGITS));
  }

  Precise times(Precise other) {
    return new Precise(
        real.multiply(other.real).subtract(imaginary.multiply(other.imaginary), DIGITS),
        real.multiply(other.imaginary).add(imaginary.multiply(other.real), DIGITS));
  }
}
