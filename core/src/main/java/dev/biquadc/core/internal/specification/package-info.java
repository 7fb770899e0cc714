/** Checks and describes what a user asked for, in the filter file's terms. */
@NullMarked
package dev.biquadc.core.internal.specification;

import org.jspecify.annotations.NullMarked;
