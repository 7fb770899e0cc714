/**
 * Turns a design into integer arithmetic and says what is proved about it. Start at {@link
 * dev.biquadc.quantize.Quantizer}.
 */
@NullMarked
package dev.biquadc.quantize;

import org.jspecify.annotations.NullMarked;
