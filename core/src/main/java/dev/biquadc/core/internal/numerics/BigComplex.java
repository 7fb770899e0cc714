package dev.biquadc.core.internal.numerics;

import java.math.BigDecimal;
import java.math.MathContext;
import org.apache.commons.math3.complex.Complex;

/** A complex number to {@link #DIGITS} digits, for the steps in which doubles would cancel. */
public record BigComplex(BigDecimal real, BigDecimal imaginary) {
  public static final MathContext DIGITS = new MathContext(120);

  public static BigComplex of(Complex z) {
    return new BigComplex(new BigDecimal(z.getReal()), new BigDecimal(z.getImaginary()));
  }

  public BigComplex plus(BigComplex other) {
    return new BigComplex(real.add(other.real, DIGITS), imaginary.add(other.imaginary, DIGITS));
  }

  public BigComplex times(BigComplex other) {
    return new BigComplex(
        real.multiply(other.real).subtract(imaginary.multiply(other.imaginary), DIGITS),
        real.multiply(other.imaginary).add(imaginary.multiply(other.real), DIGITS));
  }
}
