package dev.biquadc.cli;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.spi.Axis;
import dev.biquadc.compiler.spi.Spectrum;
import dev.biquadc.core.spi.NumberText;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The quantized magnitude, small and in plain characters. */
final class MagnitudePlot {
  private static final int COLUMNS = 64;
  private static final int ROWS = 9;
  private static final int MARGIN = 10;

  private MagnitudePlot() {}

  static String of(CheckedFilter filter) {
    Spectrum spectrum = Spectrum.of(filter);
    double[] hertz = spectrum.hertz();
    double[] gains = spectrum.sample(filter.verdict().realized()::magnitudeDb);
    double peak = spectrum.peakDb();
    // A controller's gain spans many decades, and its zero at Nyquist says nothing about them.
    boolean integrates = filter.quantized().datapath().integrator().isPresent();
    double depth =
        peak
            - IntStream.range(0, hertz.length)
                .filter(i -> !integrates || hertz[i] < 0.9 * spectrum.axis().max())
                .mapToDouble(i -> gains[i])
                .filter(gain -> !Double.isNaN(gain))
                .min()
                .orElse(peak);
    double step =
        DoubleStream.of(1, 2, 5, 10)
            .filter(size -> depth <= size * (ROWS - 2))
            .findFirst()
            .orElse(integrates ? 20 : 10);
    double top = step * Math.rint(peak / step) + 0.0;
    char[][] cells = new char[ROWS][COLUMNS];
    Arrays.stream(cells).forEach(row -> Arrays.fill(row, ' '));
    int before = -1;
    for (int i = 0; i < hertz.length; i++) {
      int row = (int) Math.max(0, Math.min(ROWS, Math.rint((top - gains[i]) / step)));
      // The rows since the last point are filled in, so that a notch is a line.
      for (int r = before < 0 ? row : Math.min(row, before + 1);
          r <= Math.max(row, before - 1) && r < ROWS;
          r++) {
        cells[r][column(spectrum.axis(), hertz[i])] = '*';
      }
      before = row;
    }
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < ROWS; row++) {
      String label = row % 2 == 0 ? NumberText.figure(top - row * step, 5) + " dB" : "";
      text.append(
              (" ".repeat(Math.max(0, MARGIN - 1 - label.length()))
                      + label
                      + " |"
                      + new String(cells[row]))
                  .stripTrailing())
          .append('\n');
    }
    return text + scale(spectrum.axis());
  }

  private static int column(Axis axis, double hz) {
    return (int) Math.max(0, Math.min(COLUMNS - 1, Math.rint(axis.share(hz) * (COLUMNS - 1))));
  }

  private static String scale(Axis axis) {
    StringBuilder line = new StringBuilder("-".repeat(COLUMNS));
    StringBuilder labels = new StringBuilder();
    for (double tick : axis.ticks(6)) {
      int column = column(axis, tick);
      line.setCharAt(column, '+');
      if (column >= labels.length()) {
        labels.append(" ".repeat(column - labels.length())).append(axis.text(tick)).append(' ');
      }
    }
    String indent = " ".repeat(MARGIN + 1);
    return indent + line + "\n" + indent + labels + "Hz\n";
  }
}
