package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.Taps;
import dev.biquadc.quantize.internal.response.Transfer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** A structure with its stored coefficients, beside the section that it stands for. */
public final class QuantizedSection {
  private final RealSection ideal;
  private final SectionStructure structure;
  private final List<Taps> coefficients;
  private volatile @Nullable Derived derived;

  private record Derived(Transfer transfer, RealSection real) {}

  public QuantizedSection(RealSection ideal, SectionStructure structure, List<Taps> coefficients) {
    this.ideal = ideal;
    this.structure = structure;
    this.coefficients = List.copyOf(coefficients);
  }

  public static QuantizedSection of(
      RealSection ideal, SectionStructure structure, CoefficientRounding rounding) {
    return new QuantizedSection(ideal, structure, structure.quantize(ideal, rounding));
  }

  public RealSection ideal() {
    return ideal;
  }

  public SectionStructure structure() {
    return structure;
  }

  /** Only the structure knows what they mean. */
  public List<Taps> coefficients() {
    return coefficients;
  }

  /** What the structure's graph does with these coefficients. */
  public Transfer transfer() {
    return derived().transfer();
  }

  /** The same, to the nearest doubles. */
  public RealSection real() {
    return derived().real();
  }

  private Derived derived() {
    Derived known = derived;
    if (known == null) {
      Transfer transfer = graph().transfer();
      known = new Derived(transfer, RealSection.of(ideal.stage(), transfer, ideal.a().size()));
      derived = known;
    }
    return known;
  }

  SectionGraph graph() {
    return new SectionGraph(structure, coefficients);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof QuantizedSection that
        && ideal.equals(that.ideal)
        && structure.equals(that.structure)
        && coefficients.equals(that.coefficients);
  }

  @Override
  public int hashCode() {
    return Objects.hash(ideal, coefficients);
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
