/** Reads coefficient files in the layouts that other tools write, telling them by their content. */
@NullMarked
package dev.biquadc.compiler.internal.coefficients;

import org.jspecify.annotations.NullMarked;
