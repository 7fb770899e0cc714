package dev.biquadc.compiler.internal.filterfile;

import dev.biquadc.core.Cookbook;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a [design] that is one section of the Audio EQ Cookbook. */
final class CookbookTable {
  static final Key<Double> GAIN_DB =
      new Key<>("gain_db", ValueType.NUMBER, "the boost in dB, negative for a cut");

  private static final Set<String> ALWAYS =
      Set.of("notch", "allpass", "peak", "lowshelf", "highshelf");
  private static final Set<String> SHARED = Set.of("lowpass", "highpass", "bandpass");

  private CookbookTable() {}

  /** A type that a classical filter has too is the cookbook's if most of its keys say so. */
  static boolean describes(TableReader table, String type) {
    long own = Stream.of(DesignKeys.FREQUENCY, DesignKeys.Q).filter(table::has).count();
    long classical =
        Stream.of("family", "order", "cutoff", "passband", "stopband").filter(table::has).count();
    return ALWAYS.contains(type) || (SHARED.contains(type) && own > 0 && own >= classical);
  }

  /** What to call the filter in an error. */
  static String subject(String type) {
    return (type.equals("allpass") ? "an " : "a ")
        + type
        + (SHARED.contains(type) ? " by frequency and q" : "");
  }

  static Cookbook read(TableReader table, String type) {
    double hz = table.require(DesignKeys.FREQUENCY).orElse(Double.NaN);
    double q = table.require(DesignKeys.Q).orElse(Double.NaN);
    return switch (type) {
      case "lowpass" -> Cookbook.lowpass(hz, q);
      case "highpass" -> Cookbook.highpass(hz, q);
      case "bandpass" -> Cookbook.bandpass(hz, q);
      case "notch" -> Cookbook.notch(hz, q);
      case "allpass" -> Cookbook.allpass(hz, q);
      case "peak" -> Cookbook.peak(hz, q, gainDb(table));
      case "lowshelf" -> Cookbook.lowShelf(hz, q, gainDb(table));
      case "highshelf" -> Cookbook.highShelf(hz, q, gainDb(table));
      default -> throw new IllegalArgumentException(type + " is not in the cookbook");
    };
  }

  private static double gainDb(TableReader table) {
    return table.require(GAIN_DB).orElse(Double.NaN);
  }
}
