package dev.biquadc.quantize;

/**
 * What one channel of the generated C takes.
 *
 * @param multiplies products a sample by a constant that is no power of two; a small CPU takes
 *     several instructions for each
 * @param stateBytes the size of the state; in a CMSIS format, without the library's instance
 */
public record Cost(int multiplies, int stateBytes) {}
