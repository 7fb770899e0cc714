package dev.biquadc.quantize;

/**
 * An estimate of the round-off at the output for a busy input. It takes each rounding for a source
 * of white noise, which a constant or very quiet input is not.
 *
 * @param rmsLsb the standard deviation of the error
 * @param biasLsb its mean
 * @param snrDb the power of a full-scale sine at the output, over that of the noise
 */
public record Noise(double rmsLsb, double biasLsb, double snrDb) {}
