/**
 * The HTML report. Charts are laid out here, in pixels, so that the page needs no script to show or
 * print.
 */
@NullMarked
package dev.biquadc.compiler.internal.report;

import org.jspecify.annotations.NullMarked;
