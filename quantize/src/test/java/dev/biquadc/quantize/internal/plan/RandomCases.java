package dev.biquadc.quantize.internal.plan;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.core.Specification;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Width;
import java.util.Random;
import java.util.stream.Stream;

/** Seeded designs and arithmetics, many of them too coarse to pass the check. */
final class RandomCases {
  private static final double RATE_HZ = 1000;

  private RandomCases() {}

  static Design design(Random random) {
    Specification first = random.nextInt(4) == 0 ? round(random) : byOrder(random);
    return random.nextInt(4) > 0
        ? Design.of(RATE_HZ, first)
        : Design.of(
            RATE_HZ, first, Cookbook.notch(random.nextDouble(20, 480), random.nextDouble(0.5, 8)));
  }

  /** Quarters make the coincidences that designed coefficients seldom do, and gains far from 1. */
  private static Specification round(Random random) {
    int a2 = random.nextInt(-2, 5);
    int a1 = random.nextInt(-3 - a2, 4 + a2);
    double[] b = random.ints(3, -4, 5).mapToDouble(n -> n / 4.0).toArray();
    return Coefficients.ofSections(
        new double[] {b[0] == 0 ? 1 : b[0], b[1], b[2], 1, a1 / 4.0, a2 / 4.0});
  }

  /** Poles from 1e-2 to 1e-7 inside the circle: near 1, near -1, repeated, or sharp anywhere. */
  static Design slow(Random random) {
    double edgeHz = RATE_HZ / (2 * Math.PI) * StrictMath.pow(10, random.nextDouble(-6.3, -2));
    Specification first =
        switch (random.nextInt(6)) {
          case 0 ->
              Cookbook.notch(
                  random.nextDouble(20, 480), StrictMath.pow(10, random.nextDouble(2, 6)));
          case 1 ->
              ByOrder.of(BandType.HIGHPASS, Family.BUTTERWORTH, random.nextInt(1, 4))
                  .cutoffHz(RATE_HZ / 2 - edgeHz);
          case 2 ->
              ByOrder.of(BandType.BANDPASS, Family.BUTTERWORTH, random.nextInt(1, 3))
                  .cutoffHz(3 * edgeHz, 5 * edgeHz);
          case 3 ->
              ByOrder.of(BandType.LOWPASS, Family.ELLIPTIC, random.nextInt(2, 5))
                  .cutoffHz(4 * edgeHz)
                  .rippleDb(1)
                  .attenuationDb(40);
          default ->
              ByOrder.of(
                      pick(random, BandType.LOWPASS, BandType.HIGHPASS),
                      Family.BUTTERWORTH,
                      random.nextInt(1, 5))
                  .cutoffHz(edgeHz);
        };
    return switch (random.nextInt(5)) {
      case 0 -> Design.of(RATE_HZ, first, first);
      case 1 -> Design.of(RATE_HZ, first, Cookbook.notch(random.nextDouble(20, 480), 5));
      default -> Design.of(RATE_HZ, first);
    };
  }

  /** Wide samples under a limit, with every key that can be left on auto left there. */
  static Arithmetic onAuto(Random random) {
    return Arithmetic.builder()
        .inputBits(pick(random, 12, 16, 24, 32))
        .outputUnsigned(random.nextInt(4) == 0)
        .maxErrorLsb(pick(random, 0.6, 1.0, 8.0))
        .cpu(pick(random, Arithmetic.Cpu.values()))
        .build();
  }

  /** The same with some of those keys pinned, and perhaps another CPU. */
  static Arithmetic pinned(Arithmetic auto, Random random) {
    Arithmetic.Builder builder =
        auto.toBuilder()
            .cpu(pick(random, Arithmetic.Cpu.values()))
            .structure(pick(random, Arithmetic.Structure.values()))
            .rounding(pick(random, Arithmetic.Rounding.values()))
            .stateBits(Width.of(pick(random, 64, 64, random.nextInt(28, 64))));
    if (random.nextBoolean()) {
      builder.coefficientBits(Width.of(random.nextInt(49, 65)));
    }
    return (random.nextBoolean() ? builder.errorFeedback(random.nextInt(3)) : builder).build();
  }

  private static Specification byOrder(Random random) {
    BandType type = pick(random, BandType.values());
    Family family =
        pick(random, Family.BUTTERWORTH, Family.CHEBYSHEV1, Family.CHEBYSHEV2, Family.ELLIPTIC);
    boolean band = type == BandType.BANDPASS || type == BandType.BANDSTOP;
    double low = 10 * StrictMath.pow(band ? 28 : 48, random.nextDouble());
    ByOrder design =
        ByOrder.of(type, family, random.nextInt(1, band ? 4 : 7))
            .cutoffHz(band ? new double[] {low, 1.7 * low} : new double[] {low});
    if (family == Family.CHEBYSHEV1 || family == Family.ELLIPTIC) {
      design = design.rippleDb(random.nextDouble(0.1, 2));
    }
    if (family == Family.CHEBYSHEV2 || family == Family.ELLIPTIC) {
      design = design.attenuationDb(random.nextDouble(25, 60));
    }
    return design;
  }

  /** Coarse coefficients are rounded plainly, since a search for better ones is slow. */
  static Arithmetic arithmetic(Random random) {
    boolean optimize = random.nextInt(3) == 0;
    Arithmetic.Form form = pick(random, Arithmetic.Form.values());
    Arithmetic.Structure[] structures =
        Stream.of(Arithmetic.Structure.values())
            .filter(
                s ->
                    s != Arithmetic.Structure.AUTO
                        && (s != Arithmetic.Structure.SVF || form != Arithmetic.Form.DIRECT))
            .toArray(Arithmetic.Structure[]::new);
    return Arithmetic.builder()
        .inputBits(pick(random, 12, 16, 32, random.nextInt(2, 33)))
        .outputBits(pick(random, 16, 32, random.nextInt(2, 33)))
        .inputUnsigned(random.nextInt(4) == 0)
        .coefficientBits(Width.of(random.nextInt(optimize ? 24 : 4, 33)))
        .stateBits(Width.of(pick(random, 16, 32, random.nextInt(6, 41), random.nextInt(41, 65))))
        .maxDeviationDb(6)
        .form(form)
        .structure(pick(random, structures))
        .rounding(pick(random, Arithmetic.Rounding.values()))
        .scaling(
            random.nextBoolean()
                ? Arithmetic.Scaling.L1
                : pick(random, Arithmetic.Scaling.values()))
        .errorFeedback(random.nextInt(3))
        .optimize(optimize)
        .build();
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
