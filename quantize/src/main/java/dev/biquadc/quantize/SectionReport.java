package dev.biquadc.quantize;

/**
 * One section as it is computed: b over (1 + a), in powers of 1/z.
 *
 * @param b the numerator: three values, or more in a high-order direct section
 * @param a the denominator without its leading 1
 * @param poleRadius of the quantized pole farthest from the origin
 * @param poleShift the farthest that quantization moved one of the poles
 * @param peakGain the largest magnitude from the filter's input to this section's output, measured
 *     on a grid
 * @param range the farthest that any word stored by this section can go, where the input's full
 *     scale is 1
 * @param errorFeedback the order of error feedback, 0 for none
 */
public record SectionReport(
    Taps b,
    Taps a,
    double poleRadius,
    double poleShift,
    double peakGain,
    double range,
    int errorFeedback) {}
