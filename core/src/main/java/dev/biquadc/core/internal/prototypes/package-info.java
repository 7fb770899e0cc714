/** The analog low-pass prototypes of the classical families. */
@NullMarked
package dev.biquadc.core.internal.prototypes;

import org.jspecify.annotations.NullMarked;
