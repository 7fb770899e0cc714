package dev.biquadc.core.internal.masks;

import dev.biquadc.core.Family;
import dev.biquadc.core.Margin;
import dev.biquadc.core.Match;
import dev.biquadc.core.OrderEstimate;
import dev.biquadc.core.Specification;
import dev.biquadc.core.internal.prototypes.Prototype;
import dev.biquadc.core.internal.prototypes.TransitionBand;
import dev.biquadc.core.internal.sections.Rational;
import dev.biquadc.core.spi.Decibels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** A mask as the low-pass prototype, which peaks at 0 dB, sees it. */
public record PrototypeMask(List<Edge> passes, List<Edge> stops) {
  // The most that a margin takes. More would buy quantization nothing, and sharpen the poles.
  private static final double MAX_RIPPLE_DIVISOR = 8;
  private static final double MAX_EXTRA_ATTENUATION_DB = 12;
  private static final double MAX_SHARE_OF_TRANSITION = 0.4;

  private static final int BISECTIONS = 24;

  /** A mask that an order meets exactly must not gain a pole from rounding. */
  private static final double ORDER_TOLERANCE = 1e-10;

  /**
   * The edge of one band.
   *
   * @param logFrequency the natural logarithm of rad/s
   * @param lossDb the most loss in a pass band, or the least in a stop band
   */
  record Edge(double logFrequency, double lossDb) {}

  /** A pass band that ripples has one depth, the smallest asked for. */
  public double rippleDb() {
    return Math.min(passes.get(0).lossDb, passes.get(passes.size() - 1).lossDb);
  }

  /** A stop band that ripples has one floor, the deepest asked for. */
  public double attenuationDb() {
    return Math.max(stops.get(0).lossDb, stops.get(stops.size() - 1).lossDb);
  }

  boolean isMetBy(Family family, double order) {
    TransitionBand transition = transition(family, order);
    return mostLogCutoff(transition) >= leastLogCutoff(transition);
  }

  /** The least order that meets the mask, however large; infinite if none does. */
  double leastOrder(Family family) {
    if (family != Family.BESSEL) {
      return Math.max(1, Math.ceil(unroundedOrder(family) - ORDER_TOLERANCE));
    }
    // Past some order a Bessel filter grows less selective again, so no bisection will do.
    return IntStream.rangeClosed(1, Specification.MAX_POLES)
        .filter(order -> isMetBy(family, order))
        .asDoubleStream()
        .findFirst()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The figures of the transition that has the least room. */
  public OrderEstimate estimate(Family family, int order) {
    OptionalDouble unrounded =
        family == Family.BESSEL
            ? OptionalDouble.empty()
            : OptionalDouble.of(unroundedOrder(family));
    TransitionBand transition = transition(family, unrounded.orElse(order));
    Comparator<Edge> byCutoff = Comparator.comparingDouble(edge -> logCutoff(transition, edge));
    Edge pass = Collections.max(passes, byCutoff);
    Edge stop = Collections.min(stops, byCutoff);
    return new OrderEstimate(
        family,
        order,
        unrounded,
        StrictMath.exp(pass.logFrequency - stop.logFrequency),
        Decibels.epsilon(pass.lossDb) / Decibels.epsilon(stop.lossDb));
  }

  /** The filter that meets the chosen edge exactly. */
  public Rational prototype(Family family, int order, Match match) {
    TransitionBand transition = transition(family, order);
    double logCutoff =
        switch (match) {
          case PASSBAND -> leastLogCutoff(transition);
          case STOPBAND -> mostLogCutoff(transition);
          case BOTH -> (leastLogCutoff(transition) + mostLogCutoff(transition)) / 2;
        };
    return new Prototype(family, order, rippleDb(), attenuationDb())
        .withUnitCutoff()
        .stretched(StrictMath.exp(logCutoff));
  }

  /** The largest amount, up to {@code most}, of {@link #tightened} that this order still meets. */
  double slack(Family family, int order, Margin weights, double most) {
    double met = 0;
    double missed = most;
    for (int i = 0; i < BISECTIONS; i++) {
      double amount = (met + missed) / 2;
      if (tightened(weights, amount).isMetBy(family, order)) {
        met = amount;
      } else {
        missed = amount;
      }
    }
    return met;
  }

  /** Moves each limit inwards. A weight and an amount of 1 move it as far as a margin may. */
  PrototypeMask tightened(Margin weights, double amount) {
    double narrowest =
        Math.min(stops.get(0).logFrequency, stops.get(stops.size() - 1).logFrequency)
            - Math.max(passes.get(0).logFrequency, passes.get(passes.size() - 1).logFrequency);
    double step = amount * MAX_SHARE_OF_TRANSITION * narrowest;
    double divisor = StrictMath.pow(MAX_RIPPLE_DIVISOR, amount * weights.ripple());
    double extraDb = amount * weights.attenuation() * MAX_EXTRA_ATTENUATION_DB;
    List<Edge> wider = new ArrayList<>();
    for (Edge pass : passes) {
      wider.add(new Edge(pass.logFrequency + step * weights.passEdge(), pass.lossDb / divisor));
    }
    List<Edge> deeper = new ArrayList<>();
    for (Edge stop : stops) {
      deeper.add(new Edge(stop.logFrequency - step * weights.stopEdge(), stop.lossDb + extraDb));
    }
    return new PrototypeMask(wider, deeper);
  }

  /** Bisects between a millionth and a million million, down to the last bit. */
  private double unroundedOrder(Family family) {
    double missed = 1e-6;
    double met = 1e12;
    for (int i = 0; i < 60; i++) {
      double order = StrictMath.sqrt(missed * met);
      if (isMetBy(family, order)) {
        met = order;
      } else {
        missed = order;
      }
    }
    return met;
  }

  private TransitionBand transition(Family family, double order) {
    return new TransitionBand(family, order, rippleDb(), attenuationDb());
  }

  private double leastLogCutoff(TransitionBand transition) {
    double least = Double.NEGATIVE_INFINITY;
    for (Edge pass : passes) {
      least = Math.max(least, logCutoff(transition, pass));
    }
    return least;
  }

  private double mostLogCutoff(TransitionBand transition) {
    double most = Double.POSITIVE_INFINITY;
    for (Edge stop : stops) {
      most = Math.min(most, logCutoff(transition, stop));
    }
    return most;
  }

  /** The cutoff that takes the transition band through this edge's corner. */
  private static double logCutoff(TransitionBand transition, Edge edge) {
    return edge.logFrequency - transition.logFrequencyAt(edge.lossDb);
  }
}
