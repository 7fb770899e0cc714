package dev.biquadc.quantize.internal.response;

import dev.biquadc.core.Cascade;
import dev.biquadc.core.spi.Decibels;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * How far a response may stray from an ideal one, and the proof that it does not.
 *
 * @param ratio the factor by which the magnitude may be off, either way; infinite for no limit
 * @param knee below this gain of the ideal response, the distance allowed shrinks no further
 * @param stopGain where the ideal response is at most this, the real one stays within 0.5 dB of it;
 *     0 for no such limit
 */
public record ToleranceBand(double ratio, double knee, double stopGain) {
  private static final double STOP_ALLOWANCE = StrictMath.pow(10, 0.5 / 20);

  /** The peaks of an equiripple stop band count as in it, though rounding lifts them a little. */
  private static final double STOP_SLACK = 1 + 1e-6;

  private static final int MAX_SPLITS = 50_000;

  private record BandPiece(
      FrequencyInterval span, PowerCurve ideal, PowerCurve real, PowerCurve quotient) {}

  /** Within this many decibels of a design, down to 20 dB below its peak. */
  public static ToleranceBand deviation(Cascade ideal, double decibels) {
    return deviation(ResponseError.knee(ideal), decibels);
  }

  /** Within this many decibels of a design, down to a gain. */
  public static ToleranceBand deviation(double knee, double decibels) {
    return new ToleranceBand(StrictMath.pow(10, decibels / 20), knee, 0);
  }

  /** A stop band that keeps this attenuation, and no other limit. */
  public static ToleranceBand attenuation(double decibels) {
    return new ToleranceBand(Double.POSITIVE_INFINITY, 0, StrictMath.pow(10, -decibels / 20));
  }

  /** The highest gain allowed where the ideal one is given. It never falls as that rises. */
  public double upper(double ideal) {
    double limit = ratio == Double.POSITIVE_INFINITY ? ratio : ideal + (ratio - 1) * scale(ideal);
    boolean stopped = stopGain > 0 && ideal <= stopGain * STOP_SLACK;
    return stopped ? Math.min(limit, stopGain * STOP_ALLOWANCE) : limit;
  }

  /** The lowest gain allowed where the ideal one is given. It never falls as that rises. */
  public double lower(double ideal) {
    return ratio == Double.POSITIVE_INFINITY ? 0 : ideal - (1 - 1 / ratio) * scale(ideal);
  }

  private double scale(double ideal) {
    return Math.max(ideal, knee);
  }

  /**
   * Empty if the response is proved to stay in the corridor at every frequency. Otherwise a place
   * where it leaves, or comes too near the wall to tell.
   */
  public Optional<ResponseError.Point> check(Transfer ideal, Transfer real) {
    Transfer quotient = real.over(ideal);
    if (quotient.isOne()) {
      return Optional.empty();
    }
    Deque<BandPiece> pieces = new ArrayDeque<>();
    pieces.push(
        new BandPiece(FrequencyInterval.WHOLE, ideal.power(), real.power(), quotient.power()));
    for (int splits = 0; !pieces.isEmpty(); splits++) {
      BandPiece piece = pieces.pop();
      if (inside(piece)) {
        continue;
      }
      FrequencyInterval span = piece.span();
      ResponseError.Point start =
          new ResponseError.Point(span.lowOmega(), piece.ideal().start(), piece.real().start());
      ResponseError.Point end =
          new ResponseError.Point(span.highOmega(), piece.ideal().end(), piece.real().end());
      if (outside(start) || span.isPoint() || splits > MAX_SPLITS) {
        return Optional.of(start);
      }
      if (outside(end)) {
        return Optional.of(end);
      }
      List<PowerCurve> ideals = piece.ideal().halves();
      List<PowerCurve> reals = piece.real().halves();
      List<PowerCurve> quotients = piece.quotient().halves();
      for (int i = 1; i >= 0; i--) {
        pieces.push(new BandPiece(span.half(i), ideals.get(i), reals.get(i), quotients.get(i)));
      }
    }
    return Optional.empty();
  }

  /** How far a point is past the wall, by the measure of the limit; not positive inside. */
  public double excess(ResponseError.Point point) {
    return stopGain > 0
        ? point.gain() / upper(point.idealGain()) - 1
        : point.deviationDb(knee) - Decibels.ofGain(ratio);
  }

  private boolean outside(ResponseError.Point point) {
    return point.gain() > upper(point.idealGain()) || point.gain() < lower(point.idealGain());
  }

  /** The quotient settles most pieces at once; the gains themselves settle those near a zero. */
  private boolean inside(BandPiece piece) {
    double idealFloor = piece.ideal().floor();
    boolean stopped = stopGain > 0 && idealFloor <= stopGain * STOP_SLACK;
    double mostRatio = stopped ? Math.min(ratio, STOP_ALLOWANCE / STOP_SLACK) : ratio;
    boolean underCeiling =
        piece.quotient().ceiling() <= mostRatio || piece.real().ceiling() <= upper(idealFloor);
    return underCeiling
        && (piece.quotient().floor() >= 1 / ratio
            || piece.real().floor() >= lower(piece.ideal().ceiling()));
  }
}
