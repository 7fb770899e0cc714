package dev.biquadc.core;

/**
 * How to share out the slack that rounding a mask's order up leaves. Only the ratios of the weights
 * matter, and a weight of 0 leaves that limit where it is.
 *
 * @param ripple the weight of a smaller ripple
 * @param attenuation the weight of a larger attenuation
 * @param passEdge the weight of a wider pass band
 * @param stopEdge the weight of a wider stop band
 */
public record Margin(double ripple, double attenuation, double passEdge, double stopEdge) {
  /** Some room at every limit. */
  public static final Margin EVEN = new Margin(1, 1, 1, 1);

  public Margin {
    for (double weight : new double[] {ripple, attenuation, passEdge, stopEdge}) {
      if (!Double.isFinite(weight) || weight < 0) {
        throw new IllegalArgumentException("a weight must be finite and not negative: " + weight);
      }
    }
  }
}
