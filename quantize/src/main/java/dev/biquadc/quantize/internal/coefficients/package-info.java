/** From real sections to integer ones: their order, the spread of gain, and the rounding. */
@NullMarked
package dev.biquadc.quantize.internal.coefficients;

import org.jspecify.annotations.NullMarked;
