/** The structures of a section, and the graph of a whole filter that is built from them. */
@NullMarked
package dev.biquadc.quantize.internal.structure;

import org.jspecify.annotations.NullMarked;
