/** Structures: each is a function that builds a graph from integer sections. */
@NullMarked
package dev.biquadc.quantize.internal.structure;

import org.jspecify.annotations.NullMarked;
