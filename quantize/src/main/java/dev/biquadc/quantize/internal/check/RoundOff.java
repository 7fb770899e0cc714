package dev.biquadc.quantize.internal.check;

import dev.biquadc.core.spi.Decibels;
import dev.biquadc.core.spi.NumberText;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.FindingCode;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.FloatSimulator;
import dev.biquadc.quantize.internal.structure.Realization;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.numbers.core.DD;

/** Measures the round-off of a stable floating-point filter, and says what it means. */
public final class RoundOff {
  /** Above this share of the output, -60 dB, it is worth a warning. */
  private static final double NOISY = 1e-3;

  /** Above this share, -20 dB, it swamps the signal, as it would in fixed point. */
  private static final double SWAMPED = 0.1;

  private static final int FEWEST_SAMPLES = 1 << 14;
  private static final int MOST_STEPS = 1 << 21;

  /** Noise is what a user meets first. A constant and silence show what builds up slowly. */
  private enum TestSignal {
    NOISE("white noise"),
    STEP("a full-scale step"),
    IMPULSE("an impulse");

    final String words;

    TestSignal(String words) {
      this.words = words;
    }

    double sample(int n, Random random) {
      return switch (this) {
        case NOISE -> 2 * random.nextFloat() - 1;
        case STEP -> 1;
        case IMPULSE -> n == 0 ? 1 : 0;
      };
    }
  }

  private RoundOff() {}

  /** One finding for the worst that was met, if anything was rounded at all. */
  public static Optional<Finding> finding(Realization realization, Datapath datapath) {

    Map<TestSignal, Double> shares =
        Arrays.stream(TestSignal.values())
            .parallel()
            .collect(
                Collectors.toMap(
                    signal -> signal,
                    signal -> share(realization, datapath, signal),
                    Math::max,
                    TreeMap::new));
    // NaN counts as the largest.
    Map.Entry<TestSignal, Double> worst =
        Collections.max(shares.entrySet(), Map.Entry.comparingByValue());
    if (!Double.isFinite(worst.getValue())) {
      return Optional.of(
          FindingCode.NOT_FINITE.error(
              "with " + worst.getKey().words + " in, the output becomes infinite or NaN", ""));
    }
    double noise = shares.getOrDefault(TestSignal.NOISE, 0.0);
    TestSignal quoted =
        severity(worst.getValue()) == severity(noise) ? TestSignal.NOISE : worst.getKey();
    double share = shares.getOrDefault(quoted, 0.0);
    String message =
        "with "
            + quoted.words
            + " in, the round-off was measured at "
            + NumberText.of(Decibels.ofGain(share), 3)
            + " dB of the output";
    return share == 0
        ? Optional.empty()
        : Optional.of(
            FindingCode.ROUND_OFF.as(
                severity(share),
                message + (share > SWAMPED ? ", which swamps the signal" : ""),
                ""));
  }

  private static Finding.Severity severity(double share) {
    return share > SWAMPED
        ? Finding.Severity.ERROR
        : share > NOISY ? Finding.Severity.WARNING : Finding.Severity.NOTE;
  }

  /** The error over the output: in rms for noise, and peak to peak for what dies away. */
  private static double share(Realization realization, Datapath datapath, TestSignal signal) {
    FloatSimulator real = FloatSimulator.of(datapath);
    ReferenceFilter reference = new ReferenceFilter(realization);
    double settled = 20 / Math.max(1 - realization.poleRadius(), Double.MIN_NORMAL);
    int samples =
        (int)
            Math.max(
                FEWEST_SAMPLES,
                Math.min(settled, (double) MOST_STEPS / realization.target().order()));
    Random random = new Random(1);
    double output = 0;
    double error = 0;
    for (int n = 0; n < samples; n++) {
      double x = signal.sample(n, random);
      DD y = reference.step(x);
      double miss = Math.abs(y.subtract(real.step(x)).doubleValue());
      output =
          signal == TestSignal.NOISE
              ? Math.hypot(output, y.hi())
              : Math.max(output, Math.abs(y.hi()));
      error = signal == TestSignal.NOISE ? Math.hypot(error, miss) : Math.max(error, miss);
    }
    // A filter that is silent in exact arithmetic too has missed its response already.
    return error == 0 ? 0 : error / Math.max(output, Double.MIN_NORMAL);
  }
}
