/** From limits on the magnitude to a family, an order and a prototype that meet them. */
@NullMarked
package dev.biquadc.core.internal.masks;

import org.jspecify.annotations.NullMarked;
