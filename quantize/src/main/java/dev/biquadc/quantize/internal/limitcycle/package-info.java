/** What a datapath does once its input falls silent: limit cycles, ruled out or found. */
@NullMarked
package dev.biquadc.quantize.internal.limitcycle;

import org.jspecify.annotations.NullMarked;
