package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Excerpt;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.SpecificationException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an Equalizer APO configuration, or the filter list that REW exports for it. */
final class ApoFile {
  private static final Pattern COMMAND = Pattern.compile("(?i)\\s*+([a-z]++)\\h*+\\d*+\\h*+:(.*+)");

  /** These change the signal in ways that sections in series do not. */
  private static final String REFUSED =
      "include|channel|copy|delay|graphiceq|convolution|if|else|elseif|eval|vstplugin|loudnesscorrection|stage";

  private ApoFile() {}

  static Imported read(Span file, double sampleRateHz) {
    List<double[]> sections = new ArrayList<>();
    double gainDb = 0;
    for (Span line : file.without("#.*").split("\\n")) {
      Matcher command = COMMAND.matcher(line.text());
      String name = command.matches() ? command.group(1).toLowerCase(Locale.ROOT) : "";
      List<String> words =
          name.isEmpty()
              ? List.of()
              : List.of(command.group(2).strip().toLowerCase(Locale.ROOT).split("\\s+"));
      if (name.equals("preamp")) {
        gainDb += line.localNumber(words.get(0).replaceFirst("db$", ""));
      } else if (name.equals("filter")) {
        sections.addAll(filter(words, line, sampleRateHz));
      } else if (name.matches(REFUSED) && !words.equals(List.of("all"))) {
        throw line.error(
            Excerpt.quoted(command.group(1)) + " is no second-order section",
            "keep only the Preamp and Filter lines of one channel");
      } else if (line.has("\\b(?:on|coefficients|fc)\\b.*\\d")
          && !name.matches("notes|dated|device")) {
        throw line.error(
            "this looks like a filter, and does not start as one", "start it with \"Filter: ON\"");
      }
    }
    if (sections.isEmpty()) {
      throw new InputException(file.file(), "has no filter that is ON", "is it the right file?");
    }
    return Imported.sections(
        Layout.EQUALIZER_APO,
        Rows.withGains(sections, new double[] {StrictMath.pow(10, gainDb / 20)}, file));
  }

  private static List<double[]> filter(List<String> words, Span line, double sampleRateHz) {
    if (words.get(0).equals("off") || words.equals(List.of("on", "none"))) {
      return List.of();
    } else if (!words.get(0).equals("on") || words.size() < 2) {
      throw line.error(
          "a filter needs ON or OFF, and a type",
          "as in \"Filter: ON PK Fc 1000 Hz Gain -3 dB Q 2\"");
    } else if (words.get(1).equals("iir")) {
      double order = value(words, "order", line);
      double[] values =
          words.subList(words.indexOf("coefficients") + 1, words.size()).stream()
              .mapToDouble(line::localNumber)
              .toArray();
      if (order < 1 || order % 1 != 0 || values.length != 2 * (order + 1)) {
        throw line.error(
            "there are " + values.length + " coefficients",
            "order N needs b0 to bN, then a0 to aN");
      }
      return Rows.factored(
          Arrays.copyOf(values, values.length / 2),
          Arrays.copyOfRange(values, values.length / 2, values.length),
          line);
    }
    try {
      return Double.isNaN(sampleRateHz)
          ? List.of(new double[] {1, 0, 0, 1, 0, 0})
          : List.of(cookbook(words, line).design(sampleRateHz).cascade().rows());
    } catch (SpecificationException e) {
      throw line.error(e.problems().get(0).message(), e.problems().get(0).hint());
    }
  }

  /** The types that are exactly the Audio EQ Cookbook's. */
  private static Cookbook cookbook(List<String> words, Span line) {
    String type = words.get(1);
    if (!type.matches("pk|peq|modal|lpq?|hpq?|bp|no|ap|lsc|hsc")
        || words.indexOf("fc") != 2
        || words.contains("bw")
        || words.contains("khz")) {
      throw line.error(
          "this form of filter is not read",
          "use PK, LP, HP, BP, NO, AP, LSC or HSC with Fc in Hz and Q, or give IIR coefficients");
    }
    String frequency = words.get(Math.min(3, words.size() - 1));
    if (frequency.matches("\\d{1,3}[.,]\\d{3}")) {
      throw line.error(
          "Fc " + frequency + " may have a thousands separator",
          "write it with no separator, or with another number of decimals");
    }
    double hz = value(words, "fc", line);
    double q =
        type.matches("lp|hp") && !words.contains("q") ? Math.sqrt(0.5) : value(words, "q", line);
    return switch (type) {
      case "lp", "lpq" -> Cookbook.lowpass(hz, q);
      case "hp", "hpq" -> Cookbook.highpass(hz, q);
      case "bp" -> Cookbook.bandpass(hz, q);
      case "no" -> Cookbook.notch(hz, q);
      case "ap" -> Cookbook.allpass(hz, q);
      case "lsc" -> Cookbook.lowShelf(hz, q, value(words, "gain", line));
      case "hsc" -> Cookbook.highShelf(hz, q, value(words, "gain", line));
      default -> Cookbook.peak(hz, q, value(words, "gain", line));
    };
  }

  private static double value(List<String> words, String name, Span line) {
    int at = words.indexOf(name);
    if (at < 0 || at + 1 == words.size()) {
      throw line.error(
          "the filter has no " + name.toUpperCase(Locale.ROOT), "add it, with its value");
    }
    return line.localNumber(words.get(at + 1).replaceFirst("(hz|db)$", ""));
  }
}
