package dev.biquadc.codegen;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByMask;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.core.Specification;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Width;
import java.util.Random;

/** Seeded random designs and arithmetics. */
final class RandomFilters {
  private static final double RATE_HZ = 48_000;

  private RandomFilters() {}

  static Design design(Random random) {
    Specification[] series = new Specification[random.nextInt(4) == 0 ? 2 : 1];
    series[0] = specification(random);
    if (series.length > 1) {
      series[1] = Cookbook.notch(random.nextDouble(200, 20_000), random.nextDouble(0.5, 20));
    }
    return Design.of(RATE_HZ, series);
  }

  private static Specification specification(Random random) {
    BandType type = pick(random, BandType.values());
    Family family =
        pick(random, Family.BUTTERWORTH, Family.CHEBYSHEV1, Family.CHEBYSHEV2, Family.ELLIPTIC);
    double low = 100 * StrictMath.pow(60, random.nextDouble());
    double high = low * random.nextDouble(1.3, 1.8);
    double ripple = random.nextDouble(0.1, 2);
    double attenuation = random.nextDouble(20, 60);
    boolean band = type == BandType.BANDPASS || type == BandType.BANDSTOP;
    if (random.nextBoolean()) {
      double[] inner = band ? new double[] {low, high} : new double[] {low};
      double[] outer = band ? new double[] {low / 1.8, high * 1.8} : new double[] {high * 1.3};
      boolean passesInner = type == BandType.LOWPASS || type == BandType.BANDPASS;
      return ByMask.of(type, family)
          .passbandHz(passesInner ? inner : outer)
          .stopbandHz(passesInner ? outer : inner)
          .rippleDb(ripple)
          .attenuationDb(attenuation);
    }
    ByOrder design =
        ByOrder.of(type, family, random.nextInt(1, band ? 5 : 9))
            .cutoffHz(band ? new double[] {low, high} : new double[] {low});
    if (family == Family.CHEBYSHEV1 || family == Family.ELLIPTIC) {
      design = design.rippleDb(ripple);
    }
    if (family == Family.CHEBYSHEV2 || family == Family.ELLIPTIC) {
      design = design.attenuationDb(attenuation);
    }
    return design;
  }

  /** Anything that can be asked for, whether or not it passes the check. */
  static Arithmetic arithmetic(Random random) {
    Arithmetic.Builder builder =
        Arithmetic.builder()
            .inputBits(pick(random, 8, 12, 16, 16, 24, 32, random.nextInt(2, 33)))
            .outputBits(pick(random, 8, 16, 16, 24, 32, random.nextInt(2, 33)))
            .inputUnsigned(random.nextInt(5) == 0)
            .cpu(pick(random, Arithmetic.Cpu.values()))
            .form(
                random.nextBoolean()
                    ? Arithmetic.Form.CASCADE
                    : pick(random, Arithmetic.Form.values()))
            .structure(pick(random, Arithmetic.Structure.values()))
            .rounding(pick(random, Arithmetic.Rounding.values()))
            .optimize(random.nextInt(5) > 0);
    if (random.nextBoolean()) {
      builder.coefficientBits(Width.of(pick(random, 16, 18, 24, 32, random.nextInt(12, 41))));
    }
    if (random.nextBoolean()) {
      builder.stateBits(Width.of(pick(random, 16, 24, 32, random.nextInt(10, 41))));
    }
    if (random.nextInt(3) == 0) {
      builder.errorFeedback(random.nextInt(3));
    }
    if (random.nextInt(4) == 0) {
      builder.scaling(pick(random, Arithmetic.Scaling.values()));
    }
    return builder.build();
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
