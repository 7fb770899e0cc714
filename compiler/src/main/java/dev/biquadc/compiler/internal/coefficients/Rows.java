package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.core.Coefficients;
import dev.biquadc.core.SpecificationException;
import dev.biquadc.quantize.datapath.Range;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Gives bare rows of numbers their meaning: the user's layout, or the only one that they can have.
 */
record Rows(Optional<Layout> layout, Optional<Integer> postShift) {
  /** Numbers, and where they stood. */
  record Row(Span place, List<Double> values) {
    static Row of(Span place, double[] values) {
      return new Row(place, Arrays.stream(values).boxed().toList());
    }

    int size() {
      return values.size();
    }

    double[] array() {
      return values.stream().mapToDouble(value -> value).toArray();
    }
  }

  /** These rows, with a layout to fall back on. */
  Rows orElse(Layout fallback) {
    return new Rows(layout.or(() -> Optional.of(fallback)), postShift);
  }

  Imported read(List<Row> rows) {
    Layout chosen = layout.orElseGet(() -> guess(rows));
    if (chosen != Layout.BA) {
      return Imported.sections(chosen, sections(rows, chosen));
    }
    if (rows.size() != 2) {
      throw rows.get(0)
          .place
          .error(
              "there are " + rows.size() + " rows, and layout ba has two",
              "put the numerator on one line and the denominator on the next");
    }
    return Imported.polynomials(chosen, rows.get(0).array(), rows.get(1).array());
  }

  /** Textbook rows of six. */
  List<double[]> sections(List<Row> rows) {
    return sections(rows, layout.orElseGet(() -> guess(rows)));
  }

  private List<double[]> sections(List<Row> rows, Layout chosen) {
    int width = chosen == Layout.SOS || chosen == Layout.CMSIS_Q15 ? 6 : 5;
    boolean column = rows.stream().allMatch(row -> row.size() == 1);
    List<Row> lines =
        column
            ? List.of(
                new Row(rows.get(0).place, rows.stream().map(row -> row.values.get(0)).toList()))
            : rows;
    List<double[]> sections = new ArrayList<>();
    for (Row line : lines) {
      if (line.size() == 0 || line.size() % width != 0) {
        throw line.place.error(
            "there are " + line.size() + " values here, and a section has " + width,
            "the file is read as " + chosen.describe());
      }
      double[] values = line.array();
      for (int first = 0; first < values.length; first += width) {
        double[] v = Arrays.copyOfRange(values, first, first + width);
        sections.add(
            chosen == Layout.SOS
                ? v
                : chosen.isShifted()
                    ? scaled(v, chosen, line.place)
                    : chosen.row(v[0], v[1], v[2], v[3], v[4]));
      }
    }
    return sections;
  }

  private double[] scaled(double[] words, Layout chosen, Span place) {
    int bits = chosen == Layout.CMSIS_Q15 ? 16 : 32;
    int shift =
        postShift.orElseThrow(
            () ->
                place.error(
                    "a " + chosen.word() + " table does not hold its post-shift",
                    "give the postShift that your firmware passes to the init function: --post-shift N, or post_shift = N in a filter file"));
    if (shift < 0 || shift >= bits) {
      throw place.error(
          "post_shift = " + shift + " is out of range for " + chosen.word(),
          "give 0 to " + (bits - 1));
    }
    for (double word : words) {
      if (word % 1 != 0 || !Range.signed(bits).contains((long) word)) {
        throw place.error(
            BigDecimal.valueOf(word).stripTrailingZeros().toPlainString()
                + " is not a "
                + bits
                + "-bit integer",
            "is " + chosen.word() + " the right layout?");
      }
    }
    int gap = words.length - 5;
    if (gap == 1 && words[1] != 0) {
      throw place.error(
          "the word after a b0 is " + (long) words[1] + ", and a Q15 table has 0 there",
          "each section is b0, 0, b1, b2, -a1, -a2");
    }
    double[] v = Arrays.stream(words).map(word -> Math.scalb(word, shift + 1 - bits)).toArray();
    return chosen.row(v[0], v[1 + gap], v[2 + gap], v[3 + gap], v[4 + gap]);
  }

  private static Layout guess(List<Row> rows) {
    Span place = rows.get(0).place;
    int width = rows.get(0).size();
    boolean whole =
        rows.stream().flatMap(row -> row.values.stream()).allMatch(value -> value % 1 == 0);
    boolean even = rows.stream().allMatch(row -> row.size() == width);
    boolean pair = rows.size() == 2 && rows.get(1).values.get(0) == 1;
    if (width == 6 && (even || !pair || rows.get(0).values.get(3) == 1)) {
      boolean unit = rows.stream().allMatch(row -> row.size() != 6 || row.values.get(3) == 1);
      if (!unit
          && whole
          && rows.stream().allMatch(row -> row.size() != 6 || row.values.get(1) == 0)) {
        throw place.ambiguous("six integers a row, the second 0,", Layout.CMSIS_Q15, Layout.SOS);
      } else if (!unit && pair) {
        throw place.ambiguous("two rows of six", Layout.BA, Layout.SOS);
      }
      return Layout.SOS;
    } else if (width == 5 && even) {
      Layout negated = whole ? Layout.CMSIS_Q31 : Layout.CMSIS_F32;
      throw pair
          ? place.ambiguous("two rows of five", Layout.BA, Layout.SOS5, negated)
          : place.ambiguous("five numbers a row", Layout.SOS5, negated);
    } else if (pair && rows.get(1).size() > 1) {
      return Layout.BA;
    }
    throw place.ambiguous(
        rows.size() + (rows.size() == 1 ? " row of " : " rows of ") + width,
        Layout.SOS,
        Layout.SOS5,
        Layout.BA,
        whole ? Layout.CMSIS_Q15 : Layout.CMSIS_F32);
  }

  /** Multiplies each section by its scale value. One more than the sections is the output's. */
  static List<double[]> withGains(List<double[]> sections, double[] gains, Span place) {
    if (gains.length != 1
        && gains.length != sections.size()
        && gains.length != sections.size() + 1) {
      throw place.error(
          "there are " + gains.length + " scale values for " + sections.size() + " sections",
          "give one, one a section, or one more for the output");
    }
    for (int i = 0; i < gains.length; i++) {
      double[] row = sections.get(Math.min(i, sections.size() - 1));
      for (int k = 0; k < 3; k++) {
        row[k] *= gains[i];
      }
    }
    return sections;
  }

  /** A ratio of any order as sections. */
  static List<double[]> factored(double[] b, double[] a, Span place) {
    if (b.length <= 3 && a.length <= 3) {
      return List.of(
          DoubleStream.concat(
                  Arrays.stream(Arrays.copyOf(b, 3)), Arrays.stream(Arrays.copyOf(a, 3)))
              .toArray());
    }
    try {
      return List.of(Coefficients.ofPolynomials(b, a).design(1).cascade().rows());
    } catch (SpecificationException e) {
      throw place.error(e.problems().get(0).message(), e.problems().get(0).hint());
    }
  }
}
