/** What biquadc's other modules share with this one. It may change in any release. */
@NullMarked
package dev.biquadc.codegen.spi;

import org.jspecify.annotations.NullMarked;
