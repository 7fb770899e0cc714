package dev.biquadc.core;

import java.util.OptionalDouble;

/**
 * How hard a mask is, and what was chosen for it. Where a mask has two transitions, the factors are
 * those of the one that decides the order.
 *
 * @param order the prototype's order; a band-pass or band-stop has twice as many poles
 * @param unroundedOrder the order that would meet the mask exactly; empty for Bessel
 * @param selectivity the prototype's pass edge over its stop edge, below 1
 * @param discrimination the pass band's epsilon over the stop band's, below 1, where a power gain
 *     is 1 / (1 + epsilon^2)
 */
public record OrderEstimate(
    Family family,
    int order,
    OptionalDouble unroundedOrder,
    double selectivity,
    double discrimination) {}
