package dev.biquadc.quantize.internal.coefficients;

import dev.biquadc.quantize.Taps;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** A section in integers, beside the one that it stands for. */
public record Section(Part ideal, Taps b, Taps a) {
  /** The integers as real numbers, exactly. */
  public Part real() {
    return new Part(ideal.stage(), values(b), values(a));
  }

  private static List<Double> values(Taps taps) {
    return IntStream.range(0, taps.integers().size()).mapToObj(taps::value).toList();
  }

  /** Where a pole should be and where it is. */
  public record Move(Complex ideal, Complex real) {
    public double inRadius() {
      return Math.abs(real.abs() - ideal.abs());
    }

    /** In rad/sample. A pole at 0 has no angle. */
    public double inAngle() {
      return ideal.abs() * real.abs() == 0 ? 0 : Math.abs(angle(real) - angle(ideal));
    }

    /** The relative change of the Q of the analog pole log(z). */
    public double inQ() {
      if (Math.max(real.abs(), ideal.abs()) > 1 - 1e-15) {
        return real.equals(ideal) ? 0 : Double.POSITIVE_INFINITY;
      }
      return Math.abs(q(real) / q(ideal) - 1);
    }

    private static double angle(Complex pole) {
      return StrictMath.atan2(Math.abs(pole.getImaginary()), pole.getReal());
    }

    private static double q(Complex pole) {
      return StrictMath.hypot(1, angle(pole) / StrictMath.log(pole.abs())) / 2;
    }
  }

  /**
   * Each pole with the nearest ideal one that is still free. A pole that one side lacks is at 0.
   */
  public List<Move> poleMoves() {
    List<Complex> wanted = new ArrayList<>(ideal.poles());
    List<Move> moves = new ArrayList<>();
    for (Complex pole : real().poles()) {
      Complex nearest =
          wanted.stream()
              .min(Comparator.comparingDouble(other -> other.subtract(pole).abs()))
              .orElse(Complex.ZERO);
      wanted.remove(nearest);
      moves.add(new Move(nearest, pole));
    }
    wanted.forEach(lost -> moves.add(new Move(lost, Complex.ZERO)));
    return moves;
  }

  /** The farthest that a pole moved. */
  public double poleShift() {
    return poleMoves().stream()
        .mapToDouble(m -> m.real().subtract(m.ideal()).abs())
        .max()
        .orElse(0);
  }
}
