package dev.biquadc.compiler.internal.filterfile;

import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.internal.io.Excerpt;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Applies {@code --set} to a document before it is read, so that an override is checked just as the
 * file's own keys are.
 */
record Overrides(Document document, List<Diagnostic> errors) {
  /** KEY=VALUE, TABLE.KEY=VALUE, and TABLE.N.KEY=VALUE or TABLE[N].KEY=VALUE. */
  private static final Pattern FORM =
      Pattern.compile("\\s*(?:(\\w+)(?:\\.(\\d{1,6})|\\[(\\d{1,6})])?\\.)?([\\w-]+)\\s*=(.*)");

  void apply(String override) {
    Place place = new Place("--set " + Excerpt.of(override), 0);
    Matcher parts = FORM.matcher(override);
    if (!parts.matches()) {
      errors.add(place.says("is not KEY=VALUE", "write it like arithmetic.coefficient_bits=12"));
      return;
    }
    String index = parts.group(2) == null ? parts.group(3) : parts.group(2);
    String key = parts.group(4);
    String value = parts.group(5).strip();
    section(parts.group(1), key, place)
        .flatMap(section -> table(section, index, key, place))
        .ifPresent(
            table -> {
              if (!value.isEmpty()) {
                table.put(key, parse(value), place);
              } else if (!table.remove(key)) {
                errors.add(place.says("there is no " + key + " to remove", "give a value after ="));
              }
            });
  }

  private Optional<Section> section(@Nullable String name, String key, Place place) {
    if (name == null) {
      for (Section section : Section.values()) {
        if (section != Section.TOP && section.keyNames().contains(key)) {
          String full = ValueType.spell(section) + "." + key;
          errors.add(place.says(key + " is a key " + section.where(), "write " + full));
          return Optional.empty();
        }
      }
      return Optional.of(Section.TOP);
    }
    Optional<Section> section = Section.named(name);
    if (section.isEmpty()) {
      errors.add(
          place.says(
              name + " is not a table of a filter file",
              Spelling.mend(name, Section.tableNames(), "the tables are")));
    }
    return section;
  }

  private Optional<Table> table(Section section, @Nullable String index, String key, Place place) {
    int count = Math.max(1, document.all(section).size());
    int number = index == null ? 1 : Integer.parseInt(index);
    if ((index == null && count > 1) || number < 1 || number > count) {
      String name = ValueType.spell(section);
      errors.add(
          place.says(
              "the file has " + count + " " + section.title() + (count > 1 ? " tables" : " table"),
              count == 1
                  ? "write " + name + "." + key
                  : "say which, from "
                      + name
                      + ".1."
                      + key
                      + " to "
                      + name
                      + "."
                      + count
                      + "."
                      + key));
      return Optional.empty();
    }
    return Optional.of(count == 1 ? document.only(section) : document.all(section).get(number - 1));
  }

  /** A TOML value, or else a string: the shell has usually eaten the quotes. */
  private static Object parse(String text) {
    String requoted = text.replaceAll("(?<=[\\[,])\\s*+([^\\[\\],\"']+?)\\s*(?=[,\\]])", "'$1'");
    for (String candidate : List.of(text, requoted)) {
      Optional<Object> value =
          TomlText.attempt("value = " + candidate)
              .filter(toml -> !toml.hasErrors())
              .map(toml -> toml.get("value"));
      if (value.isPresent()) {
        return value.get();
      }
    }
    return text;
  }
}
