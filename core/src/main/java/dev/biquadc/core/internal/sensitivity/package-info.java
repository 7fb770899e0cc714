/** Whether double precision can hold a design. */
@NullMarked
package dev.biquadc.core.internal.sensitivity;

import org.jspecify.annotations.NullMarked;
