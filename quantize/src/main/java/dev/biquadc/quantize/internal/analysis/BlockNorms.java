package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.internal.response.ExactPolynomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.complex.Complex;

/**
 * Bounds the norms of responses on one {@link Lattice} in blocks that grow with time, so that the
 * work grows with the logarithm of the settling time.
 *
 * <p>A block's energy is what the response's squared length loses over it. By the Cauchy-Schwarz
 * inequality, its L1 norm is at most the root of that energy times its length, which is nearly
 * equal where the response changes little. So blocks stay short beside the period of each pole that
 * is still ringing. If that would take too many, they span many periods, and {@link #ringing} takes
 * back most of the 11 % by which the inequality then overshoots.
 */
final class BlockNorms {
  /** A block is at most this share of the time before it. */
  private static final int GROWTH = 12;

  private static final int BLOCKS_A_HALF_PERIOD = 8;

  /** The time constants for which a pole counts as ringing. */
  private static final int RINGING = 7;

  /** The products that following one pole's periods may take. */
  private static final double WORK = 1e7;

  /** The share of the norm that the bound on the rest may come to. */
  private static final double TAIL = 1e-5;

  private final Lattice lattice;
  private final List<Mode> followed = new ArrayList<>();
  private final List<Mode> spanned = new ArrayList<>();
  private final Map<List<Double>, Double> sineRatios = new ConcurrentHashMap<>();

  /** Upper bounds on the sum and the largest of the absolute values, and the sum of squares. */
  record Norms(double l1, double peak, double energy) {}

  /** How much is asked of one response. */
  enum Effort {
    /** The L1 norm within a few percent. */
    TIGHT,
    /** The L1 norm with no regard to ringing, which costs it up to about a quarter. */
    ROUGH,
    /** The same, and the peak. */
    PEAK
  }

  /** A pole: until when it rings, and the level of the blocks that follow it. */
  private record Mode(double cosine, double until, int level) {}

  /** The poles set the effort and the tightness. No bound rests on their being right. */
  BlockNorms(Lattice lattice, List<Complex> poles) {
    this.lattice = lattice;
    for (Complex pole : poles) {
      if (pole.getImaginary() > 0) {
        // Near Nyquist the sign alternates, and the absolute value changes slowly again.
        double angle = StrictMath.atan2(pole.getImaginary(), Math.abs(pole.getReal()));
        int level = Math.max(0, Math.getExponent(Math.PI / angle / BLOCKS_A_HALF_PERIOD));
        Mode mode =
            new Mode(pole.getReal() / pole.abs(), RINGING / Math.max(1 - pole.abs(), 1e-16), level);
        double blocks = Math.scalb(mode.until, -level);
        (blocks < Math.max(500, WORK / Math.max(100, lattice.size() * lattice.size()))
                ? followed
                : spanned)
            .add(mode);
      }
    }
  }

  /** The norms of a numerator as {@link Lattice#coordinates} takes it. */
  Norms of(ExactPolynomial numerator, Effort effort) {
    boolean tight = effort == Effort.TIGHT;
    boolean withPeak = effort == Effort.PEAK;
    double[] response = lattice.coordinates(numerator);
    double whole = length(response);
    double unit = lattice.l1OfUnit();
    // The total length of the errors made so far. Each is a response too.
    double missed = lattice.roundOff() * whole;
    double total = 0;
    double peak = 0;
    double size = whole;
    for (double time = 0; Double.isFinite(unit) && size * unit > TAIL * total; ) {
      int level = level(time, tight);
      double[] rest = lattice.advanced(response, level);
      double after = length(rest);
      double error = lattice.error(level);
      double root = lost(size, after, error);
      double ratio =
          !tight || spanned.isEmpty() || level < 4
              ? 1
              : Math.min(1, ringing(response, size, level, root));
      total += Math.sqrt(Math.scalb(1.0, level)) * root * ratio;
      if (withPeak && root > peak) {
        peak = Math.max(peak, Math.min(root, peakOfRest(response, size)));
      }
      missed += error * size;
      response = rest;
      size = after;
      time += Math.scalb(1.0, level);
    }
    // This covers the rounding of the sums and roots above, of which there are under a million.
    double upward = 1 + 1e-9;
    return new Norms(
        (total + (missed + size) * unit) * upward,
        withPeak ? (peak + missed + size) * upward : whole * upward,
        whole * whole);
  }

  private int level(double time, boolean tight) {
    int level =
        Math.min(
            lattice.topLevel(),
            Math.max(0, Math.getExponent(time / (tight ? GROWTH : GROWTH / 4))));
    for (Mode mode : tight ? followed : List.<Mode>of()) {
      level = time < mode.until ? Math.min(level, mode.level) : level;
    }
    return level;
  }

  /**
   * The root of a block's energy, from the lengths before it and, to a relative error, after it.
   */
  private double lost(double before, double after, double error) {
    double most = before * (1 + lattice.roundOff());
    double least = Math.max(0, after - (error + lattice.roundOff()) * before);
    return Math.sqrt(Math.max(0, most - least) * (most + least));
  }

  /** h[t]^2 is the sum of (h[n] - h[n + 1]) (h[n] + h[n + 1]) from t on. */
  private double peakOfRest(double[] response, double size) {
    double[] next = lattice.advanced(response, 0);
    double slack = 4 * lattice.error(0) * size;
    return Math.sqrt(
        (length(plus(response, -1, next)) + slack) * (length(plus(response, 1, next)) + slack));
  }

  /**
   * A block's L1 norm over its Cauchy-Schwarz bound, where the response is nearly a sine. In each
   * window of the block it is a sine p plus the response e of a resonator to d[n] = h[n] - 2 cos(w)
   * h[n + 1] + h[n + 2]. So the length of e is at most window / sin(w) times that of d, the length
   * of p at most that of h and e together, and {@link #sineRatio} bounds the L1 norm of p.
   */
  private double ringing(double[] response, double size, int level, double root) {
    double[] next = lattice.advanced(response, 0);
    double[] ends = plus(response, 1, lattice.advanced(next, 0));
    double cosine =
        Collections.min(
                spanned,
                Comparator.comparingDouble(mode -> length(plus(ends, -2 * mode.cosine, next))))
            .cosine;
    double[] drive = plus(ends, -2 * cosine, next);
    double share =
        (lost(length(drive), length(lattice.advanced(drive, level)), lattice.error(level))
                + 8 * lattice.error(0) * size)
            / root;
    double window =
        Math.scalb(1.0, Math.min(level, Math.max(0, Math.getExponent(Math.sqrt(1 / share)))));
    double sine = Math.sqrt((1 - cosine) * (1 + cosine));
    if (!(window * sine > 4)) {
      return 1;
    }
    double ratio =
        sineRatios.computeIfAbsent(
            List.of(cosine, window), key -> sineRatio(StrictMath.atan2(sine, cosine), window));
    return ratio + (1 + ratio) * window / sine * share;
  }

  /**
   * Bounds the mean of |cos| over its rms, in a window at any phase: near 0.9. It takes the Fourier
   * series of |cos|, in which the k-th harmonic averages to at most 1 / (window sin(k w)).
   */
  private static double sineRatio(double omega, double window) {
    int terms = 256;
    double harmonics = 1 / (4.0 * terms + 2);
    for (int k = 1; k <= terms; k++) {
      harmonics +=
          1
              / Math.max(1, window * (Math.abs(StrictMath.sin(k * omega)) - 1e-12))
              / (4.0 * k * k - 1);
    }
    double meanSquare = (1 - 1 / (window * (Math.abs(StrictMath.sin(omega)) - 1e-12))) / 2;
    return (2 + 4 * harmonics) / Math.PI / Math.sqrt(meanSquare);
  }

  private static double[] plus(double[] first, double factor, double[] second) {
    double[] sum = new double[first.length];
    Arrays.setAll(sum, i -> first[i] + factor * second[i]);
    return sum;
  }

  private static double length(double[] vector) {
    double squares = 0;
    for (double x : vector) {
      squares += x * x;
    }
    return Math.sqrt(squares);
  }
}
