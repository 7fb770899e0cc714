/** Signal files, streamed a block at a time through the simulator. Not a public interface. */
@NullMarked
package dev.biquadc.compiler.internal.signal;

import org.jspecify.annotations.NullMarked;
