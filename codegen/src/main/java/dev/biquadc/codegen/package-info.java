/** Prints a quantized filter as source code. Start at {@link dev.biquadc.codegen.Generator}. */
@NullMarked
package dev.biquadc.codegen;

import org.jspecify.annotations.NullMarked;
