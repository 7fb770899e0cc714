/** The one way text is decoded and the one way files are replaced. Not a public interface. */
@NullMarked
package dev.biquadc.compiler.internal.io;

import org.jspecify.annotations.NullMarked;
