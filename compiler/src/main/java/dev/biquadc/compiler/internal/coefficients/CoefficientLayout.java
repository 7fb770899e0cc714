package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.core.spi.EnumWord;

/** How a file lays out its coefficients. A filter file spells these in lower case, with hyphens. */
public enum CoefficientLayout {
  SOS("rows of b0 b1 b2 a0 a1 a2", false),
  SOS5("rows of b0 b1 b2 a1 a2", false),
  BA("a numerator and a denominator", false),
  FIR("the taps of a FIR filter", false),
  JSON("JSON", false),
  MATLAB("MATLAB or Python variables", false),
  FCF("MATLAB's filter coefficient file", false),
  FDACOEFS("MATLAB's C header", false),
  CMSIS_F32("CMSIS-DSP rows of b0 b1 b2 -a1 -a2", true),
  CMSIS_Q15("CMSIS-DSP Q15 rows of b0 0 b1 b2 -a1 -a2", true),
  CMSIS_Q31("CMSIS-DSP Q31 rows of b0 b1 b2 -a1 -a2", true),
  MINIDSP("miniDSP or REW biquads", true),
  EQUALIZER_APO("Equalizer APO filters", false);

  private final String content;
  private final boolean negated;

  CoefficientLayout(String content, boolean negated) {
    this.content = content;
    this.negated = negated;
  }

  /** Its name in a filter file. */
  public String word() {
    return EnumWord.of(this);
  }

  /** What it holds, with its sign convention. */
  public String describe() {
    return this == FIR ? content : content + (negated ? ", feedback negated" : ", textbook signs");
  }

  /** Whether its integers mean nothing without a post-shift. */
  public boolean isShifted() {
    return this == CMSIS_Q15 || this == CMSIS_Q31;
  }

  /** A textbook row from five values in this layout's signs. */
  double[] row(double b0, double b1, double b2, double a1, double a2) {
    return new double[] {b0, b1, b2, 1, negated ? 0 - a1 : a1, negated ? 0 - a2 : a2};
  }
}
