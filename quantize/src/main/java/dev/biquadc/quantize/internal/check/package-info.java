/** Holds quantized sections to their design, and words what is wrong with them. */
@NullMarked
package dev.biquadc.quantize.internal.check;

import org.jspecify.annotations.NullMarked;
