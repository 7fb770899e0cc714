/**
 * What a graph does in infinite precision: its transfer function, and exact tests of its stability
 * and of its magnitude at every frequency.
 */
@NullMarked
package dev.biquadc.quantize.internal.response;

import org.jspecify.annotations.NullMarked;
