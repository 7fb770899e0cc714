/** The gates: what was released keeps working, and the modules keep their order. */
@NullMarked
package dev.biquadc.compatibility;

import org.jspecify.annotations.NullMarked;
