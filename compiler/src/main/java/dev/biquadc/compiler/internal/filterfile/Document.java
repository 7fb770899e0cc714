package dev.biquadc.compiler.internal.filterfile;

import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.internal.io.Excerpt;
import dev.biquadc.compiler.internal.io.TextSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A filter file's TOML, sorted into its tables, each value with its line. */
final class Document {
  private static final int MAX_CHARS = 1 << 20;

  private static final Pattern DESIGN_TABLE =
      Pattern.compile("(?im)^\\h*+\\[{1,2}\\h*+design\\h*+]");

  private final Path file;
  private final boolean bare;
  private final List<Diagnostic> errors;
  private final Map<Section, List<Table>> tables = new EnumMap<>(Section.class);

  /** Throws on a syntax error, since what follows one cannot be trusted; gathers the others. */
  Document(Path file, List<Diagnostic> errors) {
    this.file = file;
    this.errors = errors;
    String text = TextSource.readAll(file, MAX_CHARS);
    bare =
        !file.toString().toLowerCase(Locale.ROOT).endsWith(".toml")
            && !DESIGN_TABLE.matcher(text).find();
    if (bare) {
      only(Section.DESIGN).put(DesignKeys.TYPE.name(), "coefficients", place(null));
      only(Section.DESIGN)
          .put(CoefficientsTable.FILE.name(), String.valueOf(file.getFileName()), place(null));
      return;
    }
    TomlParseResult toml = TomlText.parse(file, text);
    for (String name : toml.keySet()) {
      Object value = Objects.requireNonNull(toml.get(List.of(name)));
      Place place = place(toml.inputPositionOf(List.of(name)));
      Section section = Section.named(name).orElse(null);
      if (section != null) {
        addAll(section, value, place);
      } else if (value instanceof TomlTable || isTableArray(value)) {
        errors.add(
            place.says(
                "[" + Excerpt.of(name) + "] is not a table of a filter file",
                Spelling.mend(name, Section.tableNames(), "the tables are")));
      } else {
        only(Section.TOP).add(name, value, place);
      }
    }
  }

  /** Whether the file is only coefficients, and stands for a filter file that names it. */
  boolean isBare() {
    return bare;
  }

  /** The tables of a kind that may be repeated, in the file's order. */
  List<Table> all(Section section) {
    return tables.computeIfAbsent(section, unused -> new ArrayList<>());
  }

  /** The one table of a kind; an empty one if the file has none. */
  Table only(Section section) {
    if (all(section).isEmpty()) {
      all(section).add(new Table(section, place(null), errors));
    }
    return all(section).get(0);
  }

  /** Where a key of any table was set; the file as a whole if it was not. */
  Place placeOf(String name) {
    return tables.values().stream()
        .flatMap(List::stream)
        .filter(table -> table.has(name))
        .map(table -> table.placeOf(name))
        .findFirst()
        .orElse(place(null));
  }

  private void addAll(Section section, Object value, Place place) {
    if (!all(section).isEmpty()) {
      errors.add(
          place.says(
              section.title() + " is already there, in another spelling", "keep one of the two"));
    } else if (value instanceof TomlTable table) {
      add(section, table, place);
    } else if (section == Section.DESIGN && isTableArray(value)) {
      TomlArray series = (TomlArray) value;
      for (int i = 0; i < series.size(); i++) {
        add(section, series.getTable(i), place(series.inputPositionOf(i)));
      }
    } else {
      errors.add(
          place.says(
              ValueType.spell(section) + " is not written as one table",
              "write " + section.title() + " on a line of its own, with its keys below it"));
    }
  }

  private void add(Section section, TomlTable toml, Place start) {
    Table table = new Table(section, start, errors);
    for (String name : toml.keySet()) {
      List<String> key = List.of(name);
      table.add(name, Objects.requireNonNull(toml.get(key)), place(toml.inputPositionOf(key)));
    }
    all(section).add(table);
  }

  private static boolean isTableArray(Object value) {
    return value instanceof TomlArray array
        && !array.isEmpty()
        && array.toList().stream().allMatch(TomlTable.class::isInstance);
  }

  private Place place(@Nullable TomlPosition position) {
    return new Place(file.toString(), position == null ? 0 : position.line());
  }
}
