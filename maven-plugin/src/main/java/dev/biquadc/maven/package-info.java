/** The goals generate and check: thin callers of the compiler. */
@NullMarked
package dev.biquadc.maven;

import org.jspecify.annotations.NullMarked;
