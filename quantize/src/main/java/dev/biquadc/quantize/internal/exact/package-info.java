/** Tests in exact integer arithmetic: stability, and the magnitude at every frequency. */
@NullMarked
package dev.biquadc.quantize.internal.exact;

import org.jspecify.annotations.NullMarked;
