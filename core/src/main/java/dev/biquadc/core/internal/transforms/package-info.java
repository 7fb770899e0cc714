/** From a prototype to a band type, and from s to z, with measures of what a method changes. */
@NullMarked
package dev.biquadc.core.internal.transforms;

import org.jspecify.annotations.NullMarked;
