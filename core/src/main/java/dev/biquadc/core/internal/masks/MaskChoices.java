package dev.biquadc.core.internal.masks;

import dev.biquadc.core.Family;
import dev.biquadc.core.Match;
import dev.biquadc.core.Method;
import dev.biquadc.core.Specification;
import dev.biquadc.core.SpecificationException;
import dev.biquadc.core.internal.specification.BandTypes;
import dev.biquadc.core.internal.specification.Labels;
import dev.biquadc.core.internal.transforms.Digitizer;
import dev.biquadc.core.spi.NumberText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What a design by mask leaves to the designer, and what it does not.
 *
 * @param family empty for any
 * @param order empty for the least
 */
public record MaskChoices(Optional<Family> family, OptionalInt order, Match match, Method method) {
  /** Among equal orders, the least ripple in the pass band and the lowest Q come first. */
  private static final List<Family> GENTLEST_FIRST =
      List.of(Family.BUTTERWORTH, Family.CHEBYSHEV2, Family.CHEBYSHEV1, Family.ELLIPTIC);

  /**
   * Every family and order allowed whose analog filter meets the mask, the best first.
   *
   * @param extraOrders how far above a family's least order to go
   * @throws SpecificationException if there is none
   */
  public List<MaskFit> fits(MaskEdges edges, AnalogMask mask, int extraOrders) {
    int most = Specification.MAX_POLES / BandTypes.edges(edges.type());
    List<MaskFit> fits = new ArrayList<>();
    for (Family each : family.map(List::of).orElse(GENTLEST_FIRST)) {
      double least = mask.limits().leastOrder(each);
      int first = order.orElse((int) Math.min(least, most + 1));
      int last = order.orElse(Math.min(first + extraOrders, most));
      for (int n = first; n <= last; n++) {
        if (n == least || (n > least && mask.limits().isMetBy(each, n))) {
          fits.add(new MaskFit(mask, each, n, match));
        }
      }
    }
    if (fits.isEmpty()) {
      throw refusal(edges, mask.limits());
    }
    fits.sort(Comparator.comparingInt(MaskFit::order));
    return fits;
  }

  public String describe() {
    return (order.isPresent() ? ", order " + order.getAsInt() : "")
        + switch (match) {
          case PASSBAND -> "";
          case STOPBAND -> ", stop edge met";
          case BOTH -> ", margin shared";
        }
        + Digitizer.describe(method);
  }

  private SpecificationException refusal(MaskEdges edges, PrototypeMask limits) {
    Family tried = family.orElse(Family.ELLIPTIC);
    double least = limits.leastOrder(tried);
    double poles = least * BandTypes.edges(edges.type());
    if (poles <= Specification.MAX_POLES) {
      return new SpecificationException(
          "order",
          "order "
              + order.orElseThrow()
              + " cannot meet the mask, which needs order "
              + NumberText.typed(least)
              + " in the "
              + Labels.of(tried)
              + " family",
          "remove order or set it to "
              + NumberText.typed(least)
              + ", ease the mask, or design by order with a cutoff");
    }
    double ellipticPoles = limits.leastOrder(Family.ELLIPTIC) * BandTypes.edges(edges.type());
    String shortfall =
        tried == Family.BESSEL
            ? " is too near the pass band for a Bessel filter of any order up to the limit"
            : " needs "
                + (poles < 1e9 ? NumberText.typed(poles) : "over a billion")
                + " poles in the "
                + Labels.of(tried)
                + " family, and the limit is "
                + Specification.MAX_POLES;
    return new SpecificationException(
        "stopband",
        edges.stopband() + shortfall,
        "widen the transition band or ask for less attenuation"
            + (ellipticPoles <= Specification.MAX_POLES
                ? ", or use the elliptic family, which needs " + NumberText.typed(ellipticPoles)
                : ""));
  }
}
