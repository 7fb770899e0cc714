package dev.biquadc.core.spi;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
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
public record Peak(double omega, double value) {

  /** A peak on the grid that is this far below the highest hides nothing higher. */
  private static final double CONTENDER = 0.8;

  public static Peak of(DoubleUnaryOperator function, double[] grid) {
    return of(function, grid, Arrays.stream(grid).map(function).toArray());
  }

  /** For a function whose values on the grid are known. A NaN among them is the result. */
  public static Peak of(DoubleUnaryOperator function, double[] grid, double[] values) {
    Peak highest = new Peak(grid[0], values[0]);
    for (int i = 1; i < grid.length; i++) {
      highest = highest.max(new Peak(grid[i], values[i]));
    }
    for (int i = 0; i < grid.length; i++) {
      int before = Math.max(i - 1, 0);
      int after = Math.min(i + 1, grid.length - 1);
      boolean isPeak = values[i] >= Math.max(values[before], values[after]);
      if (isPeak && values[i] > CONTENDER * highest.value && Double.isFinite(highest.value)) {
        highest = highest.max(between(function, grid[before], grid[after]));
      }
    }
    return highest;
  }

  public Peak max(Peak other) {
    return Double.compare(other.value, value) > 0 ? other : this;
  }

  /** The top of the one peak between two frequencies. */
  public static Peak between(DoubleUnaryOperator function, double start, double end) {
    double width = end - start;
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
