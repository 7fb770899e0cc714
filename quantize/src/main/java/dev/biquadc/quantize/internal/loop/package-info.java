/** A controller in a loop with its plant: whether that is stable, and by what margins. */
@NullMarked
package dev.biquadc.quantize.internal.loop;

import org.jspecify.annotations.NullMarked;
