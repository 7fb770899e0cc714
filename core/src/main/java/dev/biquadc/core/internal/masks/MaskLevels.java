package dev.biquadc.core.internal.masks;

import dev.biquadc.core.BandType;
import dev.biquadc.core.internal.specification.BandTypes;
import dev.biquadc.core.internal.specification.Labels;
import dev.biquadc.core.internal.specification.SpecificationCheck;
import dev.biquadc.core.spi.Decibels;
import dev.biquadc.core.spi.NumberText;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The levels of a mask, as they were given: in dB or as gains. Side 0 is the lower of two bands,
 * and one value serves both.
 *
 * @param passbandGain the least and the most gain, of one band or of each of two
 */
public record MaskLevels(
    List<Double> rippleDb,
    List<Double> passbandGain,
    List<Double> attenuationDb,
    List<Double> stopbandGain) {
  public static final MaskLevels NONE = new MaskLevels(List.of(), List.of(), List.of(), List.of());

  // These keep ripple and attenuation within what SpecificationCheck allows in dB.
  private static final double MIN_GAIN = 1e-40;
  private static final double MAX_GAIN = 1e9;
  private static final double MIN_GAIN_RATIO = 1 + 1e-9;

  double passMin(int side) {
    return passbandGain.isEmpty()
        ? Decibels.toGain(-on(rippleDb, side))
        : passbandGain.get(Math.min(2 * side, passbandGain.size() - 2));
  }

  double passMax(int side) {
    return passbandGain.isEmpty() ? 1 : on(passbandGain, 2 * side + 1);
  }

  double stopMax(int side) {
    return stopbandGain.isEmpty()
        ? Decibels.toGain(-on(attenuationDb, side))
        : on(stopbandGain, side);
  }

  /** A classical filter reaches the same peak in both pass bands, so the lower limit rules. */
  public double peak() {
    return Math.min(passMax(0), passMax(1));
  }

  /** Measured from the peak. */
  double rippleDbOn(int side) {
    return passbandGain.isEmpty() ? on(rippleDb, side) : Decibels.ofGain(peak() / passMin(side));
  }

  /** Measured from the peak. */
  double attenuationDbOn(int side) {
    return stopbandGain.isEmpty()
        ? on(attenuationDb, side) + Decibels.ofGain(peak())
        : Decibels.ofGain(peak() / stopMax(side));
  }

  String describePassband() {
    if (passbandGain.isEmpty()) {
      return NumberText.join(rippleDb, " and ") + " dB";
    }
    return "gain "
        + String.join(" and ", ranges().stream().map(r -> NumberText.join(r, " to ")).toList());
  }

  String describeStopband() {
    return stopbandGain.isEmpty()
        ? NumberText.join(attenuationDb, " and ") + " dB"
        : "gain below " + NumberText.join(stopbandGain, " and ");
  }

  public void validate(SpecificationCheck check, BandType type) {
    boolean passIsSound = reviewPassband(check, type);
    if (!reviewStopband(check, type) || !passIsSound) {
      return;
    }
    for (int side = 0; side < BandTypes.edges(type); side++) {
      if (passbandGain.isEmpty() && stopbandGain.isEmpty()) {
        check.rippleBelowAttenuation(rippleDbOn(side), attenuationDbOn(side));
      } else if (passMin(side) < MIN_GAIN_RATIO * stopMax(side)) {
        check.reject(
            stopbandGain.isEmpty() ? "attenuation_db" : "stopband_gain",
            "the stop band's most gain, "
                + NumberText.typed(stopMax(side), 6)
                + ", is not below the pass band's least, "
                + NumberText.typed(passMin(side), 6),
            "lower the stop band, or raise the pass band");
      }
    }
  }

  private boolean reviewPassband(SpecificationCheck check, BandType type) {
    int bands = type == BandType.BANDSTOP ? 2 : 1;
    if (passbandGain.isEmpty()) {
      return check.ripple(rippleDb) && fits(check, "ripple_db", rippleDb, "pass", bands, type);
    }
    String key = "passband_gain";
    String subject =
        key + " " + String.join(" and ", ranges().stream().map(NumberText::list).toList());
    String hint = "give the least and the most gain, such as [0.9, 1.1]";
    if (!rippleDb.isEmpty()) {
      return twice(check, "ripple_db", rippleDb, key);
    }
    if (passbandGain.size() % 2 != 0) {
      return check.reject(key, subject + " is not a pair", hint);
    }
    if (passbandGain.size() > 2 * bands) {
      return check.reject(key, subject + " has more ranges than pass bands", takes(type, bands));
    }
    if (!gains(check, key, passbandGain, hint)) {
      return false;
    }
    if (ranges().stream().anyMatch(range -> range.get(1) < MIN_GAIN_RATIO * range.get(0))) {
      return check.reject(key, subject + " does not rise", hint);
    }
    return peak() >= MIN_GAIN_RATIO * Math.max(passMin(0), passMin(1))
        || check.reject(
            key,
            subject + " have no gain in common",
            "a band-stop peaks at one level in both pass bands; make the ranges overlap");
  }

  private boolean reviewStopband(SpecificationCheck check, BandType type) {
    int bands = type == BandType.BANDPASS ? 2 : 1;
    if (stopbandGain.isEmpty()) {
      return check.attenuation(attenuationDb)
          && fits(check, "attenuation_db", attenuationDb, "stop", bands, type);
    }
    String key = "stopband_gain";
    if (!attenuationDb.isEmpty()) {
      return twice(check, "attenuation_db", attenuationDb, key);
    }
    return gains(check, key, stopbandGain, "give the most gain in the stop band, such as 0.01")
        && fits(check, key, stopbandGain, "stop", bands, type);
  }

  private List<List<Double>> ranges() {
    int count = passbandGain.size();
    return IntStream.range(0, (count + 1) / 2)
        .mapToObj(i -> passbandGain.subList(2 * i, Math.min(2 * i + 2, count)))
        .toList();
  }

  private static boolean gains(
      SpecificationCheck check, String key, List<Double> gains, String hint) {
    boolean sound = true;
    for (double gain : gains) {
      sound &=
          check.positive(key, gain, "", hint + "; a gain is linear, not in dB")
              && check.within(key, gain, MIN_GAIN, MAX_GAIN, "", hint);
    }
    return sound;
  }

  private static boolean twice(
      SpecificationCheck check, String key, List<Double> levels, String other) {
    return check.reject(
        key,
        key + " " + NumberText.list(levels) + " and " + other + " both set the same band",
        "remove one of them");
  }

  private static boolean fits(
      SpecificationCheck check,
      String key,
      List<Double> levels,
      String kind,
      int bands,
      BandType type) {
    return levels.size() <= bands
        || check.reject(
            key,
            key + " " + NumberText.list(levels) + " has more values than " + kind + " bands",
            takes(type, bands));
  }

  private static String takes(BandType type, int bands) {
    return "a " + Labels.of(type) + " takes " + (bands == 2 ? "one or two" : "one");
  }

  private static double on(List<Double> levels, int index) {
    return levels.get(Math.min(index, levels.size() - 1));
  }
}
