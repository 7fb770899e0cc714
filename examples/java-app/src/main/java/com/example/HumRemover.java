package com.example;

/** Takes mains hum out of a tone, with the class Hum that the build makes from hum.toml. */
public final class HumRemover {
  private static final int RATE_HZ = 8000;

  private HumRemover() {}

  public static void main(String[] arguments) {
    short[] samples = new short[2 * RATE_HZ];
    for (int n = 0; n < samples.length; n++) {
      samples[n] = (short) (8000 * Math.sin(angle(440, n)) + 8000 * Math.sin(angle(50, n)));
    }

    new Hum().process(samples, 0, samples, 0, samples.length);

    double tone = level(samples, 440);
    double hum = level(samples, 50);
    System.out.printf("tone %.0f, hum %.1f, from 8000 each%n", tone, hum);
    if (tone < 7900 || hum > 8) {
      throw new IllegalStateException("the filter did not do its job");
    }
  }

  /** The amplitude at one frequency, over the last second. */
  private static double level(short[] samples, double hz) {
    double cosine = 0;
    double sine = 0;
    for (int n = samples.length - RATE_HZ; n < samples.length; n++) {
      cosine += samples[n] * Math.cos(angle(hz, n));
      sine += samples[n] * Math.sin(angle(hz, n));
    }
    return 2 * Math.hypot(cosine, sine) / RATE_HZ;
  }

  private static double angle(double hz, int n) {
    return 2 * Math.PI * hz * n / RATE_HZ;
  }
}
