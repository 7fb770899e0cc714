package dev.biquadc.quantize;

/**
 * Proved input levels, as shares of full scale from 0 to 1. Both are 0 where nothing is proved.
 *
 * @param safe below it no input makes a value inside the filter clamp or wrap
 * @param unclamped below it the output does not clamp either
 */
public record Levels(double safe, double unclamped) {}
