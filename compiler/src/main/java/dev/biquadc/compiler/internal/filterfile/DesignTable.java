package dev.biquadc.compiler.internal.filterfile;

import static dev.biquadc.compiler.internal.filterfile.DesignKeys.ATTENUATION_DB;
import static dev.biquadc.compiler.internal.filterfile.DesignKeys.CUTOFF;
import static dev.biquadc.compiler.internal.filterfile.DesignKeys.FAMILY;
import static dev.biquadc.compiler.internal.filterfile.DesignKeys.ORDER;
import static dev.biquadc.compiler.internal.filterfile.DesignKeys.PASSBAND;
import static dev.biquadc.compiler.internal.filterfile.DesignKeys.RIPPLE_DB;
import static dev.biquadc.compiler.internal.filterfile.DesignKeys.STOPBAND;
import static dev.biquadc.compiler.internal.filterfile.DesignKeys.TYPE;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByMask;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Family;
import dev.biquadc.core.Specification;
import dev.biquadc.core.Stage;
import java.util.Locale;
import java.util.Optional;

/**
 * Reads one [design] table and designs it. Each kind of specification has a method that asks for
 * its keys; whatever none asks for is reported as having no effect. A bad or missing value gets a
 * stand-in, so that the designer can still judge the others.
 */
final class DesignTable {
  private static final double[] NONE = {};

  /** A specification, and what to call it in an error. */
  private record Reading(Specification specification, String subject) {}

  private final Table table;

  private DesignTable(Table table) {
    this.table = table;
  }

  /** The stage means nothing if any error was reported. */
  static Optional<Stage> read(Table table, double sampleRateHz) {
    Optional<Reading> reading = table.require(TYPE).map(new DesignTable(table)::readType);
    if (reading.isEmpty()) {
      DesignKeys.ALL.stream().filter(key -> !key.equals(TYPE)).forEach(table::get);
    }
    table.excuse(FilterFileReader.SAMPLE_RATE);
    Optional<Stage> stage =
        reading.flatMap(r -> table.attempt(() -> r.specification().design(sampleRateHz)));
    table.finish(reading.map(Reading::subject));
    return stage;
  }

  private Reading readType(String type) {
    if (type.equals("coefficients")) {
      return new Reading(CoefficientsTable.read(table), "this form of coefficients");
    }
    if (CookbookTable.describes(table, type)) {
      return new Reading(CookbookTable.read(table, type), CookbookTable.subject(type));
    }
    BandType band = BandType.valueOf(type.toUpperCase(Locale.ROOT));
    int maskKeys = (table.has(PASSBAND) ? 1 : 0) + (table.has(STOPBAND) ? 1 : 0);
    int orderKeys = (table.has(ORDER) ? 1 : 0) + (table.has(CUTOFF) ? 1 : 0);
    return maskKeys > orderKeys || maskKeys == 2
        ? new Reading(byMask(band), "a " + type + " by mask")
        : new Reading(byOrder(band), "a " + type + " by order");
  }

  private ByMask byMask(BandType band) {
    return ByMask.of(band, table.require(FAMILY).orElse(Family.ELLIPTIC))
        .passbandHz(table.require(PASSBAND).orElse(NONE))
        .stopbandHz(table.require(STOPBAND).orElse(NONE))
        .rippleDb(table.require(RIPPLE_DB).orElse(Double.NaN))
        .attenuationDb(table.require(ATTENUATION_DB).orElse(NONE));
  }

  private ByOrder byOrder(BandType band) {
    Optional<Family> family = table.require(FAMILY);
    if (family.isEmpty()) {
      // Which levels apply depends on the family.
      table.excuse(RIPPLE_DB);
      table.excuse(ATTENUATION_DB);
    }
    ByOrder filter =
        ByOrder.of(band, family.orElse(Family.ELLIPTIC), table.require(ORDER).orElse(0))
            .cutoffHz(table.require(CUTOFF).orElse(NONE));
    filter = table.get(RIPPLE_DB).map(filter::rippleDb).orElse(filter);
    double[] attenuationDb = table.get(ATTENUATION_DB).orElse(NONE);
    if (attenuationDb.length > 1) {
      table.refuse(ATTENUATION_DB, "is a pair", "give one level, or design by mask");
    }
    return attenuationDb.length == 1 ? filter.attenuationDb(attenuationDb[0]) : filter;
  }
}
