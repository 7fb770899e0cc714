package dev.biquadc.core.internal.transforms;

import dev.biquadc.core.Cascade;
import dev.biquadc.core.internal.prototypes.Prototype;
import dev.biquadc.core.internal.specification.BandTypes;
import dev.biquadc.core.internal.specification.Families;
import dev.biquadc.core.spi.Decibels;
import dev.biquadc.core.spi.FrequencyGrid;
import dev.biquadc.core.spi.NumberText;
import dev.biquadc.core.spi.Peak;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Holds a digital filter to the ripple and attenuation of its prototype, which only the bilinear
 * transform keeps. The bands are those of the analog filter, up to Nyquist.
 *
 * @param map from the prototype to rad/sample
 */
public record StatedLevels(Prototype prototype, BandMap map, Cascade digital, Digitizer digitizer) {
  /** The share by which a ripple may grow, and the dB by which an attenuation may fall, unsaid. */
  private static final double SLACK = 0.01;

  private static final String FIX =
      "; use method = \"bilinear\", or give a mask, which every method is held to";

  /** One for each stated level that is not reached. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    DoubleUnaryOperator gain = omega -> digitizer.gain(digital, omega);
    boolean inverts = BandTypes.inverts(map.type());
    if (Families.ripplesInStopband(prototype.family())) {
      Peak top = highest(gain, prototype.stopEdge(), inverts);
      double reachedDb = Decibels.ofGain(top.value());
      if (!(reachedDb <= SLACK - prototype.attenuationDb())) {
        warnings.add(
            missed("attenuation_db", prototype.attenuationDb())
                + "the stop band reaches a measured "
                + NumberText.typed(reachedDb, digits(-reachedDb, prototype.attenuationDb()))
                + " dB, at "
                + digitizer.hz(top.omega())
                + (inverts ? "" : atNyquist(reachedDb))
                + FIX);
      }
    }
    if (Families.ripplesInPassband(prototype.family())) {
      double topDb = Decibels.ofGain(highest(gain, 1, !inverts).value());
      Peak loss = highest(omega -> 1 / gain.applyAsDouble(omega), 1, !inverts);
      double bottomDb = -Decibels.ofGain(loss.value());
      if (!(topDb - bottomDb <= (1 + SLACK) * prototype.rippleDb())) {
        warnings.add(
            missed("ripple_db", prototype.rippleDb())
                + "the pass band ripples by a measured "
                + NumberText.typed(topDb - bottomDb, 3)
                + " dB, down to "
                + NumberText.typed(bottomDb, 3)
                + " dB at "
                + digitizer.hz(loss.omega())
                + FIX);
      }
    }
    return warnings;
  }

  /** Aliasing leaves a floor that the stop band never falls below, and Nyquist shows it. */
  private String atNyquist(double worstDb) {
    double db = Decibels.ofGain(digitizer.gain(digital, Math.PI));
    return db > SLACK - prototype.attenuationDb() && db < worstDb - SLACK
        ? ", and " + NumberText.typed(db, digits(-db, prototype.attenuationDb())) + " dB at Nyquist"
        : "";
  }

  private String missed(String key, double levelDb) {
    return key + " " + NumberText.typed(levelDb) + " is not met by " + digitizer.name() + ": ";
  }

  /** Enough to tell a near miss from the stated level. */
  private static int digits(double reachedDb, double statedDb) {
    return statedDb - reachedDb < 1 ? 5 : 3;
  }

  /**
   * The peak over the bands that end at one of the prototype's edges. Of a band that starts above
   * Nyquist, Nyquist itself is the nearest that the digital filter has.
   *
   * @param inner the band below a single edge or between two, and not those outside
   */
  private Peak highest(DoubleUnaryOperator function, double prototypeEdge, boolean inner) {
    List<Double> edges = map.fromPrototype(prototypeEdge);
    double low = edges.size() == 1 ? 0 : Math.min(edges.get(0), Math.PI);
    double high = Math.min(edges.get(edges.size() - 1), Math.PI);
    if (inner) {
      return within(function, low, high);
    }
    Peak above = within(function, high, Math.PI);
    return edges.size() == 1 ? above : above.max(within(function, 0, low));
  }

  private Peak within(DoubleUnaryOperator function, double low, double high) {
    return Peak.of(function, FrequencyGrid.between(digital.zpk(), low, high).omegas());
  }
}
