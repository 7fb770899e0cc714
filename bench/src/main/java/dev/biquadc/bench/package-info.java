/**
 * Measures generated code and the commands, and prints Markdown tables. Not part of the product.
 */
@NullMarked
package dev.biquadc.bench;

import org.jspecify.annotations.NullMarked;
