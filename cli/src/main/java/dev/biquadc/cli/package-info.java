/** The biquadc command: options in, calls to the compiler, text and exit statuses out. */
@NullMarked
package dev.biquadc.cli;

import org.jspecify.annotations.NullMarked;
