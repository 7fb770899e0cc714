package dev.biquadc.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;

/** Measures a stage's sections from outside. */
final class Measured {
  private static final int POINTS = 300;

  private Measured() {}

  static double db(Stage stage, double hz, double sampleRateHz) {
    return db(stage.cascade().response(2 * Math.PI * (hz / sampleRateHz)).abs());
  }

  static double db(double gain) {
    return 20 * Math.log10(gain);
  }

  /** The room in dB above and below the response in a band, on a grid dense at its edges. */
  static double[] roomDb(Stage stage, Mask.Band band, double sampleRateHz) {
    double above = Double.POSITIVE_INFINITY;
    double below = Double.POSITIVE_INFINITY;
    for (int i = 0; i <= POINTS; i++) {
      double share = Math.pow(Math.sin(Math.PI / 2 * i / POINTS), 2);
      double db = db(stage, band.lowHz() * (1 - share) + band.highHz() * share, sampleRateHz);
      above = Math.min(above, db(band.maxGain()) - db);
      below = band.isStopband() ? below : Math.min(below, db - db(band.minGain()));
    }
    return new double[] {above, below};
  }

  /** The least room to any limit of the mask; negative where the response crosses one. */
  static double roomDb(Stage stage, double sampleRateHz) {
    return stage.mask().orElseThrow().bands().stream()
        .flatMapToDouble(band -> Arrays.stream(roomDb(stage, band, sampleRateHz)))
        .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  static void assertFiniteAndStable(Stage stage) {
    for (Biquad section : stage.cascade().sections()) {
      assertThat(Arrays.stream(section.row()).allMatch(Double::isFinite)).isTrue();
      assertThat(section.b0()).isPositive();
      assertThat(section.poleRadius()).isLessThan(1);
    }
  }

  /** The numbers in a text, parted by spaces. */
  static double[] numbers(String text) {
    return Arrays.stream(text.split(" "))
        .filter(word -> !word.isEmpty())
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
