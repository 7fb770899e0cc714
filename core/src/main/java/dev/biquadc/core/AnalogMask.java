package dev.biquadc.core;

/** A mask taken apart: the prototype's limits, the way to the band type, and the highest gain. */
record AnalogMask(BandMap map, PrototypeMask limits, double peak) {}
