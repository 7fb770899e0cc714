package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.datapath.Rounder;

/**
 * How one section rounds.
 *
 * @param feedback the order of error feedback
 */
public record SectionRounding(Rounder rounder, int feedback) {}
