package dev.biquadc.quantize.internal.coefficients;

import dev.biquadc.core.Biquad;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A design's sections in the order in which they will be computed, ready to be rounded to any word
 * length.
 */
public final class Layout {
  /** Leaves room for rounding in a word that a worst case is meant to fill. */
  private static final double FULL = 0.97;

  private static final long MAX_WORK = 100_000_000;

  private final Design design;
  private final List<Part> parts;
  private final int inputBits;

  /** An estimate of the worst-case gain from the input to each section's output. */
  private final double[] norms;

  private Layout(Design design, List<Part> parts, int inputBits) {
    this.design = design;
    this.parts = parts;
    this.inputBits = inputBits;
    norms = norms(parts);
  }

  /** The sections as the design gives them. */
  public static Layout asGiven(Design design, int inputBits) {
    return new Layout(design, Part.cascade(design), inputBits);
  }

  private static double[] norms(List<Part> parts) {
    Biquad[] sections =
        parts.stream().map(part -> part.cascade().sections().get(0)).toArray(Biquad[]::new);
    double radius = parts.stream().mapToDouble(Part::poleRadius).max().orElse(0);
    double[] norms = new double[sections.length];
    if (radius >= 1) {
      Arrays.fill(norms, 1);
      return norms;
    }
    double steps =
        Math.min((12 + 2 * sections.length) / (1 - radius), (double) MAX_WORK / norms.length);
    double[] first = new double[sections.length];
    double[] second = new double[sections.length];
    for (long step = 0; step < steps; step++) {
      double x = step == 0 ? 1 : 0;
      for (int i = 0; i < sections.length; i++) {
        Biquad s = sections[i];
        double y = s.b0() * x + first[i];
        y = Math.abs(y) < 1e-250 ? 0 : y;
        first[i] = s.b1() * x - s.a1() * y + second[i];
        second[i] = s.b2() * x - s.a2() * y;
        norms[i] += Math.abs(y);
        x = y;
      }
    }
    Arrays.setAll(norms, i -> norms[i] > 0 && Double.isFinite(norms[i]) ? norms[i] : 1);
    return norms;
  }

  /** Every coefficient to the nearest, with the gains as they are. */
  public Realization plain(Words words) {
    double[] gains = new double[parts.size()];
    Arrays.fill(gains, 1);
    List<Section> sections = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      int bits = words.coefficientBits();
      sections.add(
          new Section(
              part,
              Integers.plain(part.b(), bits, numeratorShift(i, gains, words)),
              Integers.plain(part.a(), bits, words.maxShift())));
    }
    return new Realization(design, false, sections);
  }

  /**
   * Spreads the gain, rounds with the zeros kept in place, and has one section of each stage make
   * up the gain that rounding the others changed.
   */
  public Realization round(Words words) {
    double[] gains = spread(words.spread());
    List<Section> sections = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      sections.add(rounded(i, gains[i], gains, words));
    }
    for (int stage = 0; stage < design.stages().size(); stage++) {
      int carrier = carrier(stage, words.spread());
      Cascade wanted = design.stages().get(stage).cascade();
      double omega = Grid.around(wanted).reference(wanted);
      double correction = wanted.response(omega).abs();
      for (int i : members(stage)) {
        Section section = sections.get(i);
        Part part = section.real();
        if (i == carrier) {
          part = new Part(stage, section.ideal().b(), part.a());
        }
        correction /= part.cascade().response(omega).abs();
      }
      if (correction > 0.5 && correction < 2) {
        sections.set(carrier, rounded(carrier, gains[carrier] * correction, gains, words));
      }
    }
    return new Realization(design, false, sections);
  }

  private Section rounded(int index, double gain, double[] gains, Words words) {
    Part part = parts.get(index).scaled(gain);
    int bits = words.coefficientBits();
    return new Section(
        part,
        Integers.numerator(part, bits, numeratorShift(index, gains, words)),
        Integers.plain(part.a(), bits, words.maxShift()));
  }

  private int[] members(int stage) {
    return IntStream.range(0, parts.size()).filter(i -> parts.get(i).stage() == stage).toArray();
  }

  private int carrier(int stage, Words.Spread spread) {
    int[] members = members(stage);
    return members[spread == Words.Spread.FIRST ? 0 : members.length - 1];
  }

  /** A factor for each section. Those of a stage multiply to 1, so each stage keeps its gain. */
  private double[] spread(Words.Spread spread) {
    double[] gains = new double[parts.size()];
    double[] owed = new double[design.stages().size()];
    Arrays.fill(owed, 1);
    double sofar = 1;
    for (int i = 0; i < gains.length; i++) {
      int stage = parts.get(i).stage();
      double lead = Math.abs(parts.get(i).lead());
      if (i == carrier(stage, spread) || lead == 0) {
        gains[i] = spread == Words.Spread.FILL ? owed[stage] : 1;
      } else if (spread == Words.Spread.FILL) {
        gains[i] = FULL / (norms[i] * sofar);
      } else {
        // Up and down in turn as needed, so that the gain that the first section owes stays near 1.
        gains[i] = Math.scalb(1.0, Math.getExponent(lead * owed[stage] * Math.sqrt(2))) / lead;
      }
      owed[stage] /= gains[i];
      sofar *= gains[i];
    }
    for (int stage = 0; stage < owed.length; stage++) {
      gains[carrier(stage, spread)] *= owed[stage];
    }
    return gains;
  }

  /**
   * The largest shift at which a numerator's products are no finer than the denominator's, given
   * where the binary points of the section's input and output will be.
   */
  private int numeratorShift(int index, double[] gains, Words words) {
    int input =
        index == 0 ? Math.min(inputBits, words.stateBits()) - 1 : point(index - 1, gains, words);
    return words.maxShift() + point(index, gains, words) - input;
  }

  private int point(int index, double[] gains, Words words) {
    double norm = Arrays.stream(gains, 0, index + 1).reduce(norms[index], (x, y) -> x * y);
    return words.stateBits() - 2 - Math.getExponent(norm * 1.01);
  }
}
