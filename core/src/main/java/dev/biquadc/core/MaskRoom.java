package dev.biquadc.core;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * The factors by which a filter's gain may change and leave it within a mask. There are none if the
 * least is above the most. Measured, not proved: on a grid that follows the roots, with Brent's
 * method at each extreme that might be the worst.
 */
record MaskRoom(double leastFactor, double mostFactor) {
  private static final int STEPS_BETWEEN_ROOTS = 8;

  /** A peak on the grid that is this far below the highest hides nothing higher. */
  private static final double CONTENDER = 0.8;

  /** A response that rounding alone takes over a limit still counts as within it. */
  private static final double TOUCH = 1e-11;

  static MaskRoom of(Cascade cascade, Mask mask) {
    if (cascade.sections().stream().anyMatch(section -> section.poleRadius() >= 1)) {
      return new MaskRoom(Double.POSITIVE_INFINITY, 1);
    }
    double nyquistHz = mask.bands().get(mask.bands().size() - 1).highHz();
    Zpk roots = cascade.zpk();
    DoubleUnaryOperator gain = omega -> cascade.response(omega).abs();
    double least = 0;
    double most = Double.POSITIVE_INFINITY;
    for (Mask.Band band : mask.bands()) {
      double[] grid =
          grid(roots, Math.PI * (band.lowHz() / nyquistHz), Math.PI * (band.highHz() / nyquistHz));
      double[] gains = Arrays.stream(grid).map(gain).toArray();
      most = Math.min(most, band.maxGain() / highest(gain, grid, gains));
      if (!band.isStopband()) {
        double[] losses = Arrays.stream(gains).map(value -> 1 / value).toArray();
        double loss = highest(omega -> 1 / gain.applyAsDouble(omega), grid, losses);
        least = Math.max(least, band.minGain() * loss);
      }
    }
    return new MaskRoom(least, most);
  }

  /** How far the filter as it stands crosses the mask; 0 if it does not. */
  double missDb() {
    double excess = Math.max(leastFactor, 1 / mostFactor);
    return excess <= 1 + TOUCH ? 0 : Decibels.ofGain(excess);
  }

  /** The room on each side at the best gain; negative if no gain will do. */
  double bestDb() {
    return Decibels.ofGain(mostFactor / leastFactor) / 2;
  }

  double centringFactor() {
    return StrictMath.sqrt(leastFactor * mostFactor);
  }

  /** The factor nearest to 1 that stays a little clear of both ends. */
  double smallestChange() {
    double inset = Math.min(1 + 1e-6, StrictMath.sqrt(mostFactor / leastFactor));
    return Math.max(leastFactor * inset, Math.min(mostFactor / inset, 1));
  }

  private static double[] grid(Zpk roots, double low, double high) {
    DoubleStream.Builder marks = DoubleStream.builder().add(low).add(high);
    Stream.concat(roots.poles().stream(), roots.zeros().stream())
        .forEach(root -> marks.add(root.getArgument()));
    // A stop band may span decades with no root in them.
    for (double omega = high / 2; omega > Math.max(low, high / 1e6) && low > 0; omega /= 2) {
      marks.add(omega);
    }
    double[] knots = marks.build().filter(x -> x >= low && x <= high).sorted().distinct().toArray();
    DoubleStream.Builder grid = DoubleStream.builder().add(low);
    for (int i = 1; i < knots.length; i++) {
      for (int step = STEPS_BETWEEN_ROOTS - 1; step >= 0; step--) {
        grid.add(knots[i] - (knots[i] - knots[i - 1]) * step / STEPS_BETWEEN_ROOTS);
      }
    }
    return grid.build().distinct().toArray();
  }

  private static double highest(DoubleUnaryOperator function, double[] grid, double[] values) {
    double highest = Arrays.stream(values).max().orElseThrow();
    for (int i = 0; i < grid.length; i++) {
      int before = Math.max(i - 1, 0);
      int after = Math.min(i + 1, grid.length - 1);
      boolean isPeak = values[i] >= Math.max(values[before], values[after]);
      if (isPeak && values[i] > CONTENDER * highest && Double.isFinite(highest)) {
        double start = grid[before];
        double width = grid[after] - start;
        double peak =
            new BrentOptimizer(1e-6, 1e-6)
                .optimize(
                    MaxEval.unlimited(),
                    new UnivariateObjectiveFunction(x -> function.applyAsDouble(start + x * width)),
                    GoalType.MAXIMIZE,
                    new SearchInterval(0, 1))
                .getValue();
        highest = Math.max(highest, peak);
      }
    }
    return highest;
  }
}
