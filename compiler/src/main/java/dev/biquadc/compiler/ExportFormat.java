package dev.biquadc.compiler;

/** The forms in which {@link FilterFile#export} writes sections for another tool. */
public enum ExportFormat {
  /** A heading, and a row of b0 b1 b2 a0 a1 a2 for each section. */
  CSV,
  /** A NumPy array for {@code scipy.signal.sosfilt}. */
  PYTHON,
  /** A matrix for MATLAB's or Octave's {@code sosfilt}. */
  MATLAB,
  /** miniDSP's list of biquads, in which the feedback is negated. */
  MINIDSP
}
