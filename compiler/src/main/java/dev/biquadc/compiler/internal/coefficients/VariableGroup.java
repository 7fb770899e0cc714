package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.internal.coefficients.VariableName.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Variables that make a filter together, going by their names.
 *
 * @param stem what their names share
 */
record VariableGroup(Kind kind, String stem, List<Variable> members) {
  /** What the members are. */
  enum Kind {
    /** One array. */
    TABLE,
    /** A numerator, then a denominator. */
    POLYNOMIALS,
    /** Poles, then zeros if there are any. */
    ROOTS,
    /** One value each for b0 to a2. */
    COEFFICIENTS
  }

  /** In the order of the file. */
  static List<VariableGroup> in(List<Variable> variables) {
    Map<String, List<Variable>> coefficients = new LinkedHashMap<>();
    Map<String, Variable> partners = new HashMap<>();
    List<Variable> others = new ArrayList<>();
    for (Variable v : variables) {
      if (!v.name().coefficient().isEmpty() && v.size() <= 1 && !v.listed()) {
        coefficients.computeIfAbsent(v.name().section(), unused -> new ArrayList<>()).add(v);
      } else {
        others.add(v);
      }
      partners.putIfAbsent(v.name().role() + v.name().stem(), v);
    }
    List<VariableGroup> groups = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (Variable v : others) {
      String stem = v.name().stem();
      Variable a = partners.get(Role.DENOMINATOR + stem);
      Variable zeros = partners.get(Role.ZEROS + stem);
      if (v.name().role() == Role.NUMERATOR && a != null && (v.size() != 1 || a.size() != 1)) {
        groups.add(new VariableGroup(Kind.POLYNOMIALS, stem, List.of(v, a)));
        taken.addAll(List.of(v.name().text(), a.name().text()));
      } else if (v.name().role() == Role.POLES && zeros != null) {
        groups.add(new VariableGroup(Kind.ROOTS, stem, List.of(v, zeros)));
        taken.addAll(List.of(v.name().text(), zeros.name().text()));
      }
    }
    coefficients.forEach(
        (section, members) -> {
          if (members.size() > 2) {
            groups.add(new VariableGroup(Kind.COEFFICIENTS, section, members));
          }
        });
    for (Variable v : others) {
      Role role = v.name().role();
      boolean half = v.type().isEmpty() && (role == Role.NUMERATOR || role == Role.DENOMINATOR);
      boolean numbers =
          v.known() == null
              ? v.listed()
              : v.size() > (v.type().isEmpty() ? 3 : 4)
                  && v.value().values().stream().anyMatch(x -> x.abs() != 0);
      if (!taken.contains(v.name().text())
          && !half
          && (role != Role.GAIN
              || (!v.type().isEmpty() && (v.size() % 5 == 0 || v.size() % 6 == 0)))
          && (numbers || (role == Role.SECTIONS && v.type().isEmpty() && v.size() != 1))) {
        groups.add(table(v));
      }
    }
    groups.sort(Comparator.comparingInt(group -> group.first().line().number()));
    return groups;
  }

  static VariableGroup table(Variable array) {
    return new VariableGroup(Kind.TABLE, array.name().stem(), List.of(array));
  }

  Variable first() {
    return members.get(0);
  }

  /** Whether the file gives numbers for it, and not only code that would make them. */
  boolean isWrittenOut() {
    return members.stream().anyMatch(v -> v.known() != null || v.listed());
  }

  /** Whether it is more than an array of some name and shape, such as a test signal. */
  boolean looksLikeFilter() {
    Variable v = first();
    if (kind != Kind.TABLE || v.name().role() == Role.SECTIONS) {
      return true;
    } else if (v.name().text().matches("(?i).*(?:coef|biquad|iir).*")) {
      return true;
    } else if (!v.type().isEmpty()) {
      return v.size() % 5 == 0 || v.size() % 6 == 0;
    }
    return v.size() > 6
        && v.value().rows().stream()
            .allMatch(row -> row.values().size() == 5 || row.values().size() == 6);
  }

  /** The stem, with the word that may come before a section's number. */
  String seriesName() {
    return first().name().role() == Role.SECTIONS
            || (kind == Kind.COEFFICIENTS && stem.matches("\\d++"))
        ? "sos_" + stem
        : stem;
  }

  /** As the option {@code table} would pick it. */
  String names() {
    return kind == Kind.COEFFICIENTS && !stem.isEmpty()
        ? stem
        : members.stream().map(v -> v.name().text()).collect(Collectors.joining(","));
  }
}
