package dev.biquadc.core;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;

/**
 * The highest value of a positive function of frequency. Measured, not proved: on a grid that
 * follows a filter's roots, with Brent's method at each peak that might be the highest.
 *
 * @param omega where it is, in rad/sample
 */
record Peak(double omega, double value) {
  private static final int STEPS_BETWEEN_ROOTS = 8;

  /** A peak on the grid that is this far below the highest hides nothing higher. */
  private static final double CONTENDER = 0.8;

  static Peak of(DoubleUnaryOperator function, double[] grid) {
    return of(function, grid, Arrays.stream(grid).map(function).toArray());
  }

  /** For a function whose values on the grid are known. A NaN among them is the result. */
  static Peak of(DoubleUnaryOperator function, double[] grid, double[] values) {
    Peak highest = new Peak(grid[0], values[0]);
    for (int i = 1; i < grid.length; i++) {
      highest = highest.max(new Peak(grid[i], values[i]));
    }
    for (int i = 0; i < grid.length; i++) {
      int before = Math.max(i - 1, 0);
      int after = Math.min(i + 1, grid.length - 1);
      boolean isPeak = values[i] >= Math.max(values[before], values[after]);
      if (isPeak && values[i] > CONTENDER * highest.value && Double.isFinite(highest.value)) {
        highest = highest.max(refined(function, grid[before], grid[after] - grid[before]));
      }
    }
    return highest;
  }

  /** Rising frequencies from low to high, among them the roots' angles and the extra ones. */
  static double[] grid(Zpk roots, double low, double high, double... extra) {
    DoubleStream.Builder marks = DoubleStream.builder().add(low).add(high);
    Stream.concat(roots.poles().stream(), roots.zeros().stream())
        .mapToDouble(Complex::getArgument)
        .forEach(marks);
    Arrays.stream(extra).forEach(marks);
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

  Peak max(Peak other) {
    return Double.compare(other.value, value) > 0 ? other : this;
  }

  private static Peak refined(DoubleUnaryOperator function, double start, double width) {
    UnivariatePointValuePair best =
        new BrentOptimizer(1e-6, 1e-6)
            .optimize(
                MaxEval.unlimited(),
                new UnivariateObjectiveFunction(x -> function.applyAsDouble(start + x * width)),
                GoalType.MAXIMIZE,
                new SearchInterval(0, 1));
    return new Peak(start + best.getPoint() * width, best.getValue());
  }
}
