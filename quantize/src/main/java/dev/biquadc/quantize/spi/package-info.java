/**
 * How a CPU computes a datapath: the form of each sum, the words of the state, and what they cost.
 * The planner ranks its candidates by these choices, and the C printer carries them out. It is
 * shared with the printers only, and may change in any release.
 */
@NullMarked
package dev.biquadc.quantize.spi;

import org.jspecify.annotations.NullMarked;
