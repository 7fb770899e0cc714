/**
 * Ideal IIR filters: a {@link dev.biquadc.core.Specification} says what is wanted, and a {@link
 * dev.biquadc.core.Design} holds the result as second-order sections.
 *
 * <p>Design works on zeros, poles and gain from the prototype to the sections. An expanded
 * polynomial is never formed, because its roots are far too sensitive to its rounding.
 */
@NullMarked
package dev.biquadc.core;

import org.jspecify.annotations.NullMarked;
