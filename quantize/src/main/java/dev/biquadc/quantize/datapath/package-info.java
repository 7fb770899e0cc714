/**
 * The datapath: the graph of operations that the analyses, the simulator and every printer read.
 * Structures build one; nothing else decides arithmetic.
 */
@NullMarked
package dev.biquadc.quantize.datapath;

import org.jspecify.annotations.NullMarked;
