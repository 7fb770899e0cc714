/**
 * How a CPU computes a datapath: the form of each sum, the words of the state, and what they cost.
 * The planner ranks its candidates by these choices, and the C printer carries them out.
 */
@NullMarked
package dev.biquadc.quantize.internal.machine;

import org.jspecify.annotations.NullMarked;
