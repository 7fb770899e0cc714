/** Prints a datapath as a Verilog-2005 module, in one of two architectures. */
@NullMarked
package dev.biquadc.codegen.internal.verilog;

import org.jspecify.annotations.NullMarked;
