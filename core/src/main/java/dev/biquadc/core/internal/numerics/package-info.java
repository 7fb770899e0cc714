/** Polynomials, roots and special functions, in the precision that design needs. */
@NullMarked
package dev.biquadc.core.internal.numerics;

import org.jspecify.annotations.NullMarked;
