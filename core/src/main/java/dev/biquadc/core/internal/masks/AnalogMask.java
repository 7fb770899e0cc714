package dev.biquadc.core.internal.masks;

import dev.biquadc.core.internal.transforms.BandMap;

/** A mask taken apart: the prototype's limits, the way to the band type, and the highest gain. */
public record AnalogMask(BandMap map, PrototypeMask limits, double peak) {}
