package dev.biquadc.cli;

import static java.util.stream.Collectors.joining;

import dev.biquadc.core.AnalogDesign;
import dev.biquadc.core.AnalogFilter;
import dev.biquadc.core.Zpk;
import dev.biquadc.core.spi.NumberText;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.apache.commons.math3.complex.Complex;

/** The analog filters behind a design, for a person. */
final class AnalogText {
  private AnalogText() {}

  static String of(List<Optional<AnalogDesign>> stages) {
    StringJoiner text = new StringJoiner("\n");
    for (int i = 0; i < stages.size(); i++) {
      text.add(
          (stages.size() > 1 ? "design " + (i + 1) + ": " : "")
              + stages.get(i).map(AnalogText::stage).orElse("no analog filter is behind it\n"));
    }
    return text.toString();
  }

  private static String stage(AnalogDesign design) {
    AnalogFilter filter = design.filter();
    StringBuilder text = new StringBuilder(design.specification().describe() + "\n");
    design.orderEstimate().ifPresent(order -> text.append("  " + DesignText.order(order) + "\n"));
    design.notes().forEach(note -> text.append("  note: " + note + "\n"));
    text.append("\nH(s) has " + NumberText.count(filter.order(), "pole"));
    text.append(". Coefficients are in falling powers of s, and s is in rad/s.\n");
    text.append(
        new TextTable("<<")
            .row("numerator", list(filter.numerator()))
            .row("denominator", list(filter.denominator())));
    Zpk zpk = filter.zpk();
    TextTable roots = new TextTable("<<>>").row("", "s", "Hz", "Q");
    addRoots(roots, "pole", zpk.poles());
    addRoots(roots, "zero", zpk.zeros());
    return text.append('\n').append(roots.row("gain", NumberText.figure(zpk.gain(), 9))).toString();
  }

  private static String list(double[] coefficients) {
    return Arrays.stream(coefficients).mapToObj(NumberText::exact).collect(joining(", ", "[", "]"));
  }

  private static void addRoots(TextTable table, String kind, List<Complex> roots) {
    for (Complex root : roots) {
      boolean pair = root.getImaginary() > 0;
      if (root.getImaginary() >= 0) {
        table.row(
            pair ? kind + "s" : kind,
            DesignText.root(root),
            NumberText.figure(root.abs() / (2 * Math.PI), 6),
            pair && root.getReal() != 0
                ? NumberText.figure(root.abs() / (-2 * root.getReal()), 6)
                : "");
      }
    }
  }
}
