package dev.biquadc.compiler.internal.coefficients;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;

/** Reads the arrays of a C file: a CMSIS-DSP table, or the header that MATLAB writes. */
final class CSource {
  /** Groups: the words before the brackets, and what is between the outer braces. */
  private static final String ARRAY = "^([^\\n=;\\[]*+)\\[[^=;{}]{0,200}+=\\s*+\\{([^;=]*)\\}";

  private static final String COMMENTS = "/\\*(?s:.*?)(?:\\*/|\\z)|//.*|^\\h*+#.*";
  private static final String CASTS = "\\(\\h*+[a-z]\\w*+\\h*+\\)";

  private CSource() {}

  static boolean isSource(Span text) {
    return text.has("\\]\\h*+(?:\\w++\\h*+)?=\\s*+\\{");
  }

  static boolean isHeader(Span text) {
    return text.has("tmwtypes|MWSPT_NSEC|\\b(?:real|int)(?:8|16|32|64)(?-i:_T)\\b");
  }

  private static List<MatchResult> arrays(Span code) {
    return code.find(ARRAY);
  }

  /** The type says which of the library's tables it is, or else the user must. */
  static Imported table(Span file, Rows meaning) {
    Span code = file.without(COMMENTS).without(CASTS);
    List<MatchResult> tables =
        arrays(code).stream()
            .filter(
                array ->
                    code.group(array, 2).has("[1-9]") && code.group(array, 2).words().size() >= 5)
            .toList();
    if (tables.size() != 1) {
      throw (tables.isEmpty() ? code : code.group(tables.get(1), 1))
          .error(
              "the file has " + tables.size() + " arrays of coefficients, where one is needed",
              "keep one table of five or six values a section");
    }
    Span type = code.group(tables.get(0), 1);
    Span body = code.group(tables.get(0), 2);
    Optional<Layout> named =
        type.has("\\bq15_t\\b")
            ? Optional.of(Layout.CMSIS_Q15)
            : type.has("\\bq31_t\\b")
                ? Optional.of(Layout.CMSIS_Q31)
                : type.has("\\bfloat(?:32|64)_t\\b")
                    ? Optional.of(Layout.CMSIS_F32)
                    : Optional.empty();
    Layout layout =
        meaning
            .layout()
            .or(() -> named)
            .orElseThrow(
                () ->
                    type.ambiguous(
                        "an array of this type",
                        Layout.SOS,
                        Layout.SOS5,
                        type.has("int16|short")
                            ? Layout.CMSIS_Q15
                            : type.has("int|long") ? Layout.CMSIS_Q31 : Layout.CMSIS_F32));
    int bits = layout == Layout.CMSIS_Q15 ? 16 : 32;
    return meaning
        .orElse(layout)
        .read(
            List.of(
                Rows.Row.of(
                    body, body.words().stream().mapToDouble(word -> word(word, bits)).toArray())));
  }

  /** A hexadecimal word is its bits. */
  private static double word(Span word, int bits) {
    String text = word.text();
    if (text.matches("(?i)0x[0-9a-f]{1," + bits / 4 + "}[ul]{0,2}")) {
      return (double)
          (Long.parseLong(text.replaceAll("(?i)^0x|[ul]", ""), 16)
              << (Long.SIZE - bits)
              >> (Long.SIZE - bits));
    }
    if (text.matches("[-+]?0\\d+")) {
      throw word.error(text + " is octal in C", "write it without the leading zero");
    }
    return text.matches("INT(16|32)_MIN")
        ? Math.scalb(-1.0, Integer.parseInt(text.substring(3, 5)) - 1)
        : word.number(text);
  }

  /** The names vary, so the numerators are the first array that is no list of lengths. */
  static Imported header(Span file) {
    Span code = file.without(COMMENTS);
    List<Span> bodies =
        arrays(code).stream()
            .filter(array -> !code.group(array, 1).has("\\bint\\b"))
            .map(array -> code.group(array, 2))
            .toList();
    if (bodies.size() != 2) {
      throw code.error(
          "the header has " + bodies.size() + " arrays of coefficients",
          "it needs two: the numerators, then the denominators");
    }
    if (!bodies.get(0).has("\\{")) {
      return Imported.polynomials(
          Layout.FDACOEFS, bodies.get(0).numbers(), bodies.get(1).numbers());
    }
    List<Span> tops = rows(bodies.get(0));
    List<Span> bottoms = rows(bodies.get(1));
    if (tops.size() != bottoms.size()) {
      throw bodies
          .get(1)
          .error(
              "there are " + tops.size() + " numerators and " + bottoms.size() + " denominators",
              "export the header again");
    }
    List<double[]> sections = new ArrayList<>();
    double gain = 1;
    for (int i = 0; i < tops.size(); i++) {
      double[] b = tops.get(i).numbers();
      double[] a = bottoms.get(i).numbers();
      if (b.length != 3 || a.length != 3 || a[0] == 0) {
        throw (b.length != 3 ? tops : bottoms)
            .get(i)
            .error(
                "a row needs three values, and a denominator a first one that is not 0",
                "export the header again");
      }
      gain /= a[0];
      if (b[1] == 0 && b[2] == 0 && a[1] == 0 && a[2] == 0) {
        gain *= b[0];
      } else {
        sections.add(
            new double[] {b[0] * gain, b[1] * gain, b[2] * gain, 1, a[1] / a[0], a[2] / a[0]});
        gain = 1;
      }
    }
    if (gain != 1 || sections.isEmpty()) {
      sections.add(new double[] {gain, 0, 0, 1, 0, 0});
    }
    return Imported.sections(Layout.FDACOEFS, sections);
  }

  private static List<Span> rows(Span body) {
    return body.split("\\}").stream().filter(row -> !row.words().isEmpty()).toList();
  }
}
