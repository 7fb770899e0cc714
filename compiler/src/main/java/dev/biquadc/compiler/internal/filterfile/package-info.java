/** The filter file: its keys, and its reading into specifications. Not a public interface. */
@NullMarked
package dev.biquadc.compiler.internal.filterfile;

import org.jspecify.annotations.NullMarked;
