package dev.biquadc.core.internal.transforms;

import dev.biquadc.core.BandType;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.internal.specification.BandTypes;
import java.util.List;

/**
 * The analog frequency transformation from a low-pass prototype to a band type.
 *
 * @param width the frequency, or the width of the band, that 1 rad/s of the prototype becomes
 * @param centreSquared the product of a band's edges; 0 for a low-pass or high-pass
 */
public record BandMap(BandType type, double width, double centreSquared) {

  /** The analog frequencies that {@link Rational#bilinear()} takes to these digital ones. */
  public static List<Double> prewarp(List<Double> frequenciesHz, double sampleRateHz) {
    return frequenciesHz.stream().map(hz -> StrictMath.tan(Math.PI * (hz / sampleRateHz))).toList();
  }

  /** The map that takes 1 rad/s to the given edge, or to both of two. */
  public static BandMap to(BandType type, List<Double> edges) {
    return edges.size() == 1
        ? new BandMap(type, edges.get(0), 0)
        : new BandMap(type, edges.get(1) - edges.get(0), edges.get(0) * edges.get(1));
  }

  /**
   * The map that keeps the pass band within 1 rad/s and puts the stop edges furthest beyond it.
   *
   * <p>It is centred on the inner two edges: moving the centre either way makes both transitions
   * narrower as the prototype sees them. For a band-stop those are the stop edges, so only the
   * tighter of its pass edges lands on 1 rad/s.
   */
  public static BandMap forMask(BandType type, List<Double> passEdges, List<Double> stopEdges) {
    if (type != BandType.BANDSTOP) {
      return to(type, passEdges);
    }
    double product = stopEdges.get(0) * stopEdges.get(1);
    double width = Math.min(span(passEdges.get(0), product), span(passEdges.get(1), product));
    return new BandMap(type, width, product);
  }

  /** The prototype's frequency that lands on {@code frequency}. */
  public double toPrototype(double frequency) {
    double span = span(frequency, centreSquared);
    return BandTypes.inverts(type) ? width / span : span / width;
  }

  /** The one or two rising frequencies on which a frequency of the prototype lands. */
  List<Double> fromPrototype(double frequency) {
    double span = BandTypes.inverts(type) ? width / frequency : width * frequency;
    if (BandTypes.edges(type) == 1) {
      return List.of(span);
    }
    double upper = span / 2 + StrictMath.sqrt(span * span / 4 + centreSquared);
    return List.of(centreSquared / upper, upper);
  }

  public Rational apply(Rational prototype) {
    Rational oneEdge =
        (BandTypes.inverts(type) ? prototype.inverted() : prototype).stretched(width);
    return BandTypes.edges(type) == 1 ? oneEdge : oneEdge.mirroredAbout(centreSquared);
  }

  /** The distance from a frequency to its mirror image about the centre. */
  private static double span(double frequency, double centreSquared) {
    return Math.abs(frequency - centreSquared / frequency);
  }
}
