/** From files to results. Every front end calls {@link dev.biquadc.compiler.Compiler}. */
@NullMarked
package dev.biquadc.compiler;

import org.jspecify.annotations.NullMarked;
