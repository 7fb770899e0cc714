/** A transfer function in factored form, and its way into second-order sections. */
@NullMarked
package dev.biquadc.core.internal.sections;

import org.jspecify.annotations.NullMarked;
