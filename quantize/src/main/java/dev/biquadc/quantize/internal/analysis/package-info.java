/** What is proved about a datapath: the range of every node and the bound on the error. */
@NullMarked
package dev.biquadc.quantize.internal.analysis;

import org.jspecify.annotations.NullMarked;
