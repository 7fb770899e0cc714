package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.internal.io.Excerpt;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.MatchResult;

/** Reads assignments in MATLAB or Python, and what MATLAB's console prints. */
final class Variables {
  private static final String ASSIGNMENT = "(?:^|(?<=;))\\h*+([a-z]\\w*+)\\h*+=";

  /** What a variable is for, by its name. */
  private enum Role {
    GAINS("g|k|gains?|scale\\w*"),
    NUMERATOR("b|bz|num\\w*"),
    DENOMINATOR("a|az|den\\w*"),
    RATE("fs|sr|sample_?rate"),
    SECTIONS("\\w+");

    private final String names;

    Role(String names) {
      this.names = "(?i)" + names;
    }
  }

  private Variables() {}

  static boolean areIn(Span text) {
    return text.has("^\\h*+[a-z]\\w*+\\h*+=\\s*+(?:\\[|np\\.|numpy\\.|array\\()")
        || text.has("^\\h*+[a-z]\\w*+\\h*+=\\h*+$");
  }

  static Imported read(Span text, Layout given) {
    Imported imported = read(text, new Rows(Optional.empty(), Optional.empty()));
    return new Imported(given, imported.coefficients(), imported.sampleRateHz());
  }

  static Imported read(Span file, Rows rows) {
    Span text = file.without("[%#].*|^\\h*+(?:>>|import\\b|from\\b).*");
    Map<Role, Span> values = new EnumMap<>(Role.class);
    List<MatchResult> names =
        text.find(ASSIGNMENT).stream().filter(name -> !name.group(1).equals("dtype")).toList();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i).group(1);
      Role role =
          Arrays.stream(Role.values()).filter(r -> name.matches(r.names)).findFirst().orElseThrow();
      Span value =
          text.between(
              names.get(i).end(), i + 1 < names.size() ? names.get(i + 1).start() : text.end());
      if (values.put(role, value) != null) {
        throw text.group(names.get(i), 1)
            .error(
                Excerpt.quoted(name)
                    + " is a second variable for the "
                    + role.name().toLowerCase(Locale.ROOT),
                "keep only sos with an optional g, or b and a; fs may be given too");
      }
    }
    Span rate = values.remove(Role.RATE);
    return filter(text, values, rows)
        .at(rate == null ? OptionalDouble.empty() : OptionalDouble.of(Matrix.vector(rate)[0]));
  }

  private static Imported filter(Span text, Map<Role, Span> values, Rows rows) {
    Span sections = values.remove(Role.SECTIONS);
    Span gains = values.remove(Role.GAINS);
    Span b = values.get(Role.NUMERATOR);
    Span a = values.get(Role.DENOMINATOR);
    if (sections != null && values.isEmpty()) {
      List<Rows.Row> matrix = Matrix.rows(sections);
      boolean six =
          matrix.get(0).size() == 6 && rows.layout().isEmpty() && text.has("^\\h*+sos\\w*+\\h*+=");
      Imported plain = (six ? rows.orElse(Layout.SOS) : rows).read(matrix);
      Layout layout = six ? Layout.MATLAB : plain.layout();
      return gains == null
          ? new Imported(layout, plain.coefficients(), OptionalDouble.empty())
          : Imported.sections(
              layout,
              Rows.withGains(
                  rows.orElse(Layout.SOS).sections(matrix), Matrix.vector(gains), gains));
    }
    if (sections != null
        || b == null
        || a == null
        || rows.layout().filter(layout -> layout != Layout.BA).isPresent()) {
      throw text.error(
          "the variables do not make one filter"
              + rows.layout().map(layout -> " of layout " + layout.word()).orElse(""),
          "give sos with an optional g, or both b and a, and nothing else");
    }
    double gain =
        gains == null ? 1 : Arrays.stream(Matrix.vector(gains)).reduce(1, (x, y) -> x * y);
    for (Span vector : List.of(b, a)) {
      List<Rows.Row> lines = Matrix.rows(vector);
      if (lines.size() > 1
          && lines.get(0).size() > 1
          && vector.has("\\d\\h*+;\\s*+[-+.\\d]|\\]\\W*+\\[")) {
        throw vector.error(
            "this polynomial is a matrix", "give one row, or all the sections as sos");
      }
    }
    return Imported.polynomials(
        Layout.MATLAB,
        Arrays.stream(Matrix.vector(b)).map(value -> value * gain).toArray(),
        Matrix.vector(a));
  }
}
