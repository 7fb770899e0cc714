package dev.biquadc.compiler.internal.report;

import dev.biquadc.compiler.spi.Axis;
import dev.biquadc.core.spi.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One chart, as the template's model. */
final class Chart {
  private static final int LEFT = 68;
  private static final int TOP = 10;
  private static final int RIGHT = 16;
  private static final int BOTTOM = 42;

  private final String id;
  private final String title;
  private final Axis x;
  private final Axis y;
  private final int width;
  private final int height;
  private final List<Map<String, Object>> series = new ArrayList<>();
  private final List<Map<String, String>> shapes = new ArrayList<>();
  private String caption = "";
  private double originX;
  private double originY;

  /** The size is that of the plot inside its axes. */
  Chart(String id, String title, Axis x, Axis y, int width, int height) {
    this.id = id;
    this.title = title;
    this.x = x;
    this.y = y;
    this.width = width;
    this.height = height;
  }

  /** One of two charts side by side. */
  static Chart half(String id, String title, Axis x, Axis y) {
    return new Chart(id, title, x, y, 400, 220);
  }

  static Chart wide(String id, String title, Axis x, Axis y) {
    return new Chart(id, title, x, y, 908, 290);
  }

  /** What is drawn from now on is measured from this point. */
  Chart from(double across, double down) {
    originX = across;
    originY = down;
    return this;
  }

  Chart caption(String text) {
    caption = text;
    return this;
  }

  /** A curve, and the same points for the pointer. The style is a class of the style sheet. */
  Chart line(String name, String style, double[] xs, double[] ys) {
    return add(name, style, "line", xs, ys);
  }

  /** Points, each drawn as a "cross" or a "ring"; a "flag" is a cross that the pointer ignores. */
  Chart marks(String name, String style, String mark, double[] xs, double[] ys) {
    return add(name, style, mark, xs, ys);
  }

  private Chart add(String name, String style, String mark, double[] xs, double[] ys) {
    int[] known = IntStream.range(0, xs.length).filter(i -> !Double.isNaN(xs[i] + ys[i])).toArray();
    List<Map<String, String>> points =
        Arrays.stream(known)
            .mapToObj(i -> Map.of("x", across(xs[i] - originX), "y", down(ys[i] - originY)))
            .toList();
    String values =
        Arrays.stream(known)
            .mapToObj(i -> value(xs[i] - originX, x) + "," + value(ys[i] - originY, y))
            .collect(Collectors.joining(" "));
    if (known.length > 0) {
      series.add(
          Map.of("name", name, "style", style, "mark", mark, "points", points, "values", values));
    }
    return this;
  }

  /** With the digits that a zoomed axis needs. */
  private static String value(double value, Axis axis) {
    double zoom = Math.abs(axis.max()) / (axis.max() - axis.min());
    return !Double.isFinite(value)
        ? (value > 0 ? "inf" : "-inf")
        : NumberText.of(value, 5 + (int) StrictMath.log10(Math.max(1, zoom)));
  }

  /** An outline through these corners, given as x, y, x, y and so on. */
  Chart shape(String style, double... corners) {
    shapes.add(
        Map.of(
            "style",
            style,
            "points",
            IntStream.range(0, corners.length / 2)
                .mapToObj(
                    i ->
                        across(corners[2 * i] - originX) + "," + down(corners[2 * i + 1] - originY))
                .collect(Collectors.joining(" "))));
    return this;
  }

  private String across(double value) {
    return pixel(x.share(value) * width);
  }

  private String down(double value) {
    return pixel((1 - y.share(value)) * height);
  }

  /** What lies far outside is brought near, where the plot's edge still hides it. */
  private static String pixel(double position) {
    return NumberText.of(Math.rint(10 * Math.max(-5000, Math.min(5000, position))) / 10, 6);
  }

  Map<String, Object> model() {
    return Map.of(
        "id",
        id,
        "title",
        title,
        "caption",
        caption,
        "box",
        Map.of(
            "left",
            LEFT,
            "top",
            TOP,
            "width",
            width,
            "height",
            height,
            "outerWidth",
            LEFT + width + RIGHT,
            "outerHeight",
            TOP + height + BOTTOM),
        "view",
        -LEFT + " " + -TOP + " " + (LEFT + width + RIGHT) + " " + (TOP + height + BOTTOM),
        "labels",
        Map.of(
            "tickY",
            height + 16,
            "acrossX",
            width / 2.0,
            "acrossY",
            height + 35,
            "downX",
            -height / 2.0,
            "downY",
            12 - LEFT),
        "x",
        axis(x, width / 60, this::across),
        "y",
        axis(y, height / 32, this::down),
        "series",
        series,
        "shapes",
        shapes);
  }

  private static Map<String, Object> axis(Axis axis, int room, DoubleFunction<String> place) {
    return Map.of(
        "label",
        axis.label(),
        "unit",
        axis.unit(),
        "ticks",
        axis.ticks(room).stream()
            .map(tick -> Map.of("at", place.apply(tick), "text", axis.text(tick)))
            .toList());
  }
}
