package dev.biquadc.quantize;

/**
 * How far the quantized filter's magnitude is from that of the design that was quantized, measured
 * on a grid that is dense round every pole and zero. The error bound does not include it.
 *
 * @param db the least {@code max_deviation_db} that would hold
 * @param frequencyHz where it is reached
 * @param amplitude the most that the amplitude of a full-scale sine changes, where full scale is 1;
 *     it means nothing with an integrator
 * @param degrees the least {@code max_deviation_deg} that would hold
 */
public record Deviation(double db, double frequencyHz, double amplitude, double degrees) {}
