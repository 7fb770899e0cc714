/** What the front ends share with this module. It may change in any release. */
@NullMarked
package dev.biquadc.compiler.spi;

import org.jspecify.annotations.NullMarked;
