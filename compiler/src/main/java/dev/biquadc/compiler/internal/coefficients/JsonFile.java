package dev.biquadc.compiler.internal.coefficients;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.biquadc.compiler.InputException;
import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Zpk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * Reads an object with sos, or b and a, or zeros, poles and gain, as {@code design --json} prints.
 */
final class JsonFile {
  private final Span text;
  private final Map<String, JsonElement> fields = new HashMap<>();

  private JsonFile(Span text) {
    this.text = text;
    // A title above the object is blanked, which keeps the parser's line numbers right.
    String json = text.without("\\A[^{]*+").all();
    try {
      if (JsonParser.parseString(json) instanceof JsonObject object) {
        object.asMap().forEach((name, value) -> fields.put(name.toLowerCase(Locale.ROOT), value));
      }
    } catch (JsonParseException | NumberFormatException e) {
      Matcher line = Pattern.compile("at line (\\d+)").matcher(String.valueOf(e.getMessage()));
      throw new InputException(
          text.file(),
          line.find() ? Long.parseLong(line.group(1)) : 0,
          "is not valid JSON",
          "check its brackets, commas and quotes");
    }
  }

  static Imported read(Span text) {
    JsonFile json = new JsonFile(text);
    Optional<String> rate =
        Stream.of("sample_rate", "fs").filter(json.fields::containsKey).findFirst();
    return json.filter()
        .at(
            rate.map(name -> OptionalDouble.of(json.number(name, json.field(name))))
                .orElse(OptionalDouble.empty()));
  }

  private Imported filter() {
    if (fields.containsKey("sos")) {
      List<JsonElement> items = items(field("sos"));
      List<Rows.Row> rows =
          (items.isEmpty() || !items.get(0).isJsonArray() ? List.of(field("sos")) : items)
              .stream().map(row -> Rows.Row.of(place("sos"), numbers("sos", row))).toList();
      List<double[]> sections = new Rows(Optional.of(Layout.SOS), Optional.empty()).sections(rows);
      // Beside poles, gain belongs to those, and the sections hold it already.
      for (String name :
          fields.containsKey("poles") ? List.<String>of() : List.of("g", "k", "gain")) {
        if (fields.containsKey(name)) {
          Rows.withGains(sections, numbers(name, field(name)), place(name));
        }
      }
      return Imported.sections(Layout.JSON, sections);
    }
    return fields.containsKey("poles")
        ? new Imported(
            Layout.JSON,
            Coefficients.ofRoots(
                new Zpk(roots("zeros"), roots("poles"), number("gain", field("gain")))),
            OptionalDouble.empty())
        : Imported.polynomials(Layout.JSON, numbers("b", field("b")), numbers("a", field("a")));
  }

  private List<Complex> roots(String name) {
    List<Complex> roots = new ArrayList<>();
    for (JsonElement root : items(field(name))) {
      double[] parts = numbers(name, root);
      if (parts.length != (root.isJsonArray() ? 2 : 1)) {
        throw place(name)
            .error(
                "one of the " + name + " has " + parts.length + " parts",
                "give a number, or [re, im]");
      }
      roots.add(new Complex(parts[0], parts.length == 2 ? parts[1] : 0));
    }
    return roots;
  }

  private JsonElement field(String name) {
    JsonElement value = fields.get(name);
    if (value == null) {
      throw text.error(
          "the JSON has no \"" + name + "\" at its top",
          "give \"sos\", or \"b\" and \"a\", or \"zeros\", \"poles\" and \"gain\"");
    }
    return value;
  }

  private static List<JsonElement> items(JsonElement value) {
    return value.isJsonArray() ? value.getAsJsonArray().asList() : List.of(value);
  }

  private double[] numbers(String name, JsonElement value) {
    return items(value).stream().mapToDouble(item -> number(name, item)).toArray();
  }

  private double number(String name, JsonElement value) {
    String word = value.isJsonPrimitive() ? value.getAsString() : value.toString();
    return (Span.isNumber(word) ? text : place(name)).number(word);
  }

  private Span place(String name) {
    return text.find("\"" + name + "\"").stream()
        .findFirst()
        .map(match -> text.group(match, 0))
        .orElse(text);
  }
}
