/**
 * What the printers share. Everything from here down is outside the public interface and may change
 * in any release.
 */
@NullMarked
package dev.biquadc.codegen.internal;

import org.jspecify.annotations.NullMarked;
