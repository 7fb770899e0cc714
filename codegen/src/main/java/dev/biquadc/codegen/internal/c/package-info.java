/** The C99 printer. */
@NullMarked
package dev.biquadc.codegen.internal.c;

import org.jspecify.annotations.NullMarked;
