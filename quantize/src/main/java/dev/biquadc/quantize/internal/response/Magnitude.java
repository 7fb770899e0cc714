package dev.biquadc.quantize.internal.response;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** Bounds on the magnitude over a band, by branch and bound: no peak is too narrow to be seen. */
public final class Magnitude {
  /** How close, relatively, a bound comes to a value that the response reaches. */
  private static final double TIGHTNESS = 1e-11;

  private static final int MAX_SPLITS = 20_000;

  private final PowerCurve whole;

  /** A proved bound on the magnitude, and the frequency at which the response comes nearest. */
  public record Extreme(double gain, double omega) {}

  private record CurvePiece(FrequencyInterval span, PowerCurve curve, double ceiling) {}

  private Magnitude(PowerCurve whole) {
    this.whole = whole;
  }

  public static Magnitude of(Transfer transfer) {
    return new Magnitude(transfer.power());
  }

  /** A gain that is not exceeded between two frequencies, in rad/sample. */
  public Extreme highest(double lowOmega, double highOmega) {
    return climb(whole, lowOmega, highOmega);
  }

  /** A gain that the response does not fall below between two frequencies, in rad/sample. */
  public Extreme lowest(double lowOmega, double highOmega) {
    Extreme inverse = climb(whole.inverse(), lowOmega, highOmega);
    return new Extreme(1 / inverse.gain(), inverse.omega());
  }

  private static Extreme climb(PowerCurve whole, double low, double high) {
    PriorityQueue<CurvePiece> pieces =
        new PriorityQueue<>(Comparator.comparingDouble(CurvePiece::ceiling).reversed());
    pieces.add(new CurvePiece(FrequencyInterval.WHOLE, whole, whole.ceiling()));
    Extreme reached = new Extreme(0, low);
    for (int splits = 0; ; splits++) {
      CurvePiece piece = pieces.remove();
      FrequencyInterval span = piece.span();
      if (span.lowOmega() >= low && piece.curve().start() > reached.gain()) {
        reached = new Extreme(piece.curve().start(), span.lowOmega());
      }
      if (span.highOmega() <= high && piece.curve().end() > reached.gain()) {
        reached = new Extreme(piece.curve().end(), span.highOmega());
      }
      // Whatever ends the search, the highest ceiling of the pieces left is a bound.
      if (piece.ceiling() <= reached.gain() * (1 + TIGHTNESS)
          || span.isPoint()
          || splits == MAX_SPLITS) {
        return new Extreme(piece.ceiling(), reached.omega());
      }
      List<PowerCurve> curves = piece.curve().halves();
      for (int i = 0; i < 2; i++) {
        FrequencyInterval half = span.half(i);
        if (half.highOmega() >= low && half.lowOmega() <= high) {
          pieces.add(new CurvePiece(half, curves.get(i), curves.get(i).ceiling()));
        }
      }
    }
  }
}
