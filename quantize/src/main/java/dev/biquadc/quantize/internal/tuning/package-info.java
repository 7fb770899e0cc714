/**
 * Knobs: the design at every setting, the tables of coefficients, and the check of each setting.
 */
@NullMarked
package dev.biquadc.quantize.internal.tuning;

import org.jspecify.annotations.NullMarked;
