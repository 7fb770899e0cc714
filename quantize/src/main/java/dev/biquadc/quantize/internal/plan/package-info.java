/** The choices: word lengths, binary points, rounding and error feedback, and what they cost. */
@NullMarked
package dev.biquadc.quantize.internal.plan;

import org.jspecify.annotations.NullMarked;
