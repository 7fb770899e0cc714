/**
 * Searches the integers near a rounded cascade for ones that meet its limits. All of it works on
 * grids of frequencies, so a result is only a proposal until the exact check has passed it.
 */
@NullMarked
package dev.biquadc.quantize.internal.search;

import org.jspecify.annotations.NullMarked;
