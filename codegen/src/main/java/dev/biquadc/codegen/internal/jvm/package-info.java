/** The Java printer. */
@NullMarked
package dev.biquadc.codegen.internal.jvm;

import org.jspecify.annotations.NullMarked;
