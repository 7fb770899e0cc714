package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.InputException;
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
record CoefficientRows(Optional<CoefficientLayout> layout, Optional<Integer> postShift) {
  CoefficientRows with(CoefficientLayout other) {
    return new CoefficientRows(Optional.of(other), postShift);
  }

  /** These rows, with a layout to fall back on. */
  CoefficientRows orElse(CoefficientLayout fallback) {
    return new CoefficientRows(layout.or(() -> Optional.of(fallback)), postShift);
  }

  Imported read(List<NumberRow> rows) {
    CoefficientLayout chosen = layout.orElseGet(() -> guess(rows));
    NumberRow all = NumberRow.joined(rows);
    if (all.hexadecimal()
        && !chosen.isShifted()
        && (chosen != CoefficientLayout.SOS
            || all.values().stream().anyMatch(value -> value >= 0x8000))) {
      throw all.line()
          .error(
              "hexadecimal values have no sign or scale in " + chosen.word(),
              "give the layout cmsis-q15 or cmsis-q31, or the values in decimal");
    } else if (chosen == CoefficientLayout.FIR) {
      return Imported.polynomials(chosen, all.array(), new double[] {1});
    } else if (chosen != CoefficientLayout.BA) {
      Imported imported = Imported.sections(chosen, sections(rows, chosen));
      if (layout.isPresent() || rows.stream().allMatch(row -> row.get(3) == 1)) {
        return imported;
      } else if (all.isSymmetric() && Math.abs(all.get(3)) < 1) {
        throw firTaps(all.line(), "this table");
      }
      return imported.assuming(
          all.line()
              .assumption(
                  "only the count of six says that these rows are b0 b1 b2 a0 a1 a2, since a0 is not 1",
                  "confirm it with --layout sos, or give the right layout"));
    }
    if (rows.size() != 2) {
      throw rows.get(0)
          .line()
          .error(
              "there are " + rows.size() + " rows, and layout ba has two",
              "put the numerator on one line and the denominator on the next");
    }
    return Imported.polynomials(chosen, rows.get(0).array(), rows.get(1).array());
  }

  /** Rows that are known to be b0 b1 b2 a0 a1 a2. */
  static List<double[]> sections(List<NumberRow> rows) {
    return new CoefficientRows(Optional.empty(), Optional.empty())
        .sections(rows, CoefficientLayout.SOS);
  }

  static InputException firTaps(SourceLine place, String what) {
    return place.error(
        what + " looks like the taps of a FIR filter, and not like biquads",
        "read it as such with --layout fir, or give the layout that it has");
  }

  private List<double[]> sections(List<NumberRow> rows, CoefficientLayout chosen) {
    int width = chosen == CoefficientLayout.SOS || chosen == CoefficientLayout.CMSIS_Q15 ? 6 : 5;
    boolean column = rows.stream().allMatch(row -> row.size() == 1);
    List<NumberRow> lines = column ? List.of(NumberRow.joined(rows)) : rows;
    List<double[]> sections = new ArrayList<>();
    for (NumberRow line : lines) {
      if (line.size() == 0 || line.size() % width != 0) {
        throw line.line()
            .error(
                "there are " + line.size() + " values here, and a section has " + width,
                "the file is read as " + chosen.describe());
      }
      double[] values = line.array();
      for (int first = 0; first < values.length; first += width) {
        double[] v = Arrays.copyOfRange(values, first, first + width);
        sections.add(
            chosen == CoefficientLayout.SOS
                ? v
                : chosen.isShifted()
                    ? scaled(v, chosen, line)
                    : chosen.row(v[0], v[1], v[2], v[3], v[4]));
      }
    }
    return sections;
  }

  private double[] scaled(double[] values, CoefficientLayout chosen, NumberRow row) {
    SourceLine place = row.line();
    int bits = chosen == CoefficientLayout.CMSIS_Q15 ? 16 : 32;
    // A hexadecimal word is its bits.
    double range = Math.scalb(1.0, bits);
    double[] words =
        Arrays.stream(values)
            .map(
                word ->
                    row.hexadecimal() && word >= range / 2 && word < range ? word - range : word)
            .toArray();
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
            (Double.isFinite(word)
                    ? BigDecimal.valueOf(word).stripTrailingZeros().toPlainString()
                    : "infinity")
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

  private static CoefficientLayout guess(List<NumberRow> rows) {
    SourceLine place = rows.get(0).line();
    int width = rows.get(0).size();
    boolean whole =
        rows.stream().flatMap(row -> row.values().stream()).allMatch(value -> value % 1 == 0);
    boolean even = rows.stream().allMatch(row -> row.size() == width);
    boolean pair = rows.size() == 2 && rows.get(1).get(0) == 1;
    if (width == 6 && (even || !pair || rows.get(0).get(3) == 1)) {
      boolean unit = rows.stream().allMatch(row -> row.size() != 6 || row.get(3) == 1);
      if (!unit && whole && rows.stream().allMatch(row -> row.size() != 6 || row.get(1) == 0)) {
        throw place.ambiguous(
            "six integers a row, the second 0,",
            CoefficientLayout.CMSIS_Q15,
            CoefficientLayout.SOS);
      } else if (!unit && pair) {
        throw place.ambiguous("two rows of six", CoefficientLayout.BA, CoefficientLayout.SOS);
      }
      return CoefficientLayout.SOS;
    } else if ((rows.size() == 1 || width == 1)
        && NumberRow.joined(rows).size() > 2
        && NumberRow.joined(rows).isSymmetric()
        && !whole) {
      throw firTaps(place, "this table");
    } else if (width == 5 && even) {
      CoefficientLayout negated = whole ? CoefficientLayout.CMSIS_Q31 : CoefficientLayout.CMSIS_F32;
      throw pair
          ? place.ambiguous(
              "two rows of five", CoefficientLayout.BA, CoefficientLayout.SOS5, negated)
          : place.ambiguous("five numbers a row", CoefficientLayout.SOS5, negated);
    } else if (pair && rows.get(1).size() > 1) {
      return CoefficientLayout.BA;
    }
    throw place.ambiguous(
        rows.size() + (rows.size() == 1 ? " row of " : " rows of ") + width,
        CoefficientLayout.SOS,
        CoefficientLayout.SOS5,
        CoefficientLayout.BA,
        CoefficientLayout.FIR,
        whole ? CoefficientLayout.CMSIS_Q15 : CoefficientLayout.CMSIS_F32);
  }

  /** Multiplies each section by its scale value. One more than the sections is the output's. */
  static List<double[]> withGains(List<double[]> sections, double[] gains, SourceLine place) {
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
  static List<double[]> factored(double[] b, double[] a, SourceLine place) {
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
