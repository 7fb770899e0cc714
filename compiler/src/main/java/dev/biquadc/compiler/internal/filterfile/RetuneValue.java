package dev.biquadc.compiler.internal.filterfile;

import dev.biquadc.compiler.internal.io.Excerpt;
import dev.biquadc.core.BandType;
import dev.biquadc.core.Retune;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.tomlj.TomlTable;

/** Reads the inline table of {@code retune}. */
final class RetuneValue {
  private static final List<String> FIELDS = List.of("from", "type", "to");
  private static final String EXAMPLE = "{ from = 1000, type = \"highpass\", to = 3000 }";

  private RetuneValue() {}

  static Retune read(Object value) {
    Map<String, Object> table = fields(value);
    if (table.isEmpty() && !(value instanceof TomlTable)) {
      throw new BadValue("write it like " + EXAMPLE);
    }
    for (String name : new TreeSet<>(table.keySet())) {
      if (!FIELDS.contains(name)) {
        throw new BadValue(
            Excerpt.of(name)
                + " is not one of its keys; "
                + Spelling.mend(name, FIELDS, "they are"));
      }
    }
    return Retune.of(
        field(table, "from", ValueType.FREQUENCY),
        field(table, "type", ValueType.constants(BandType.values())),
        field(table, "to", ValueType.FREQUENCY_OR_PAIR));
  }

  /** Those of an inline table, or of the map that a knob puts in its place; otherwise none. */
  static Map<String, Object> fields(Object value) {
    Map<String, Object> fields = new HashMap<>();
    if (value instanceof TomlTable table) {
      fields.putAll(table.toMap());
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((name, item) -> fields.put(String.valueOf(name), item));
    }
    return fields;
  }

  private static <T> T field(Map<String, Object> table, String name, ValueType<T> type) {
    Object value = table.get(name);
    if (value == null) {
      throw new BadValue("add " + name + ", as in " + EXAMPLE);
    }
    try {
      return type.reader().apply(value);
    } catch (BadValue e) {
      throw new BadValue("for " + name + ", " + e.getMessage());
    }
  }
}
