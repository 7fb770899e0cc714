package dev.biquadc.compiler;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Copies of a text file as editors and other systems save it. */
final class Resaved {
  private Resaved() {}

  /**
   * Gives each copy in turn, under the file's own name, and in a German and a Turkish locale too.
   */
  static void each(Path clean, Path folder, Consumer<Path> check) throws IOException {
    String text = Files.readString(clean);
    String name = clean.getFileName().toString();
    Map<String, byte[]> copies = new LinkedHashMap<>();
    copies.put("mark", ("\uFEFF" + text).getBytes(StandardCharsets.UTF_8));
    copies.put(
        "UTF-16", ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE));
    copies.put(
        "Windows-1252 title",
        ("Messung f\u00fcr Ger\u00e4t 7\r\n\r\n" + text).getBytes("windows-1252"));
    copies.put(
        "blank lines", ("\n" + text.replace("\n", " \n\n")).getBytes(StandardCharsets.UTF_8));
    copies.put("capitals", text.toUpperCase(Locale.ROOT).getBytes(StandardCharsets.UTF_8));
    copies.put("tabs", text.replaceAll(" +", "\t").getBytes(StandardCharsets.UTF_8));
    copies.put(
        "typography",
        text.replace('-', '\u2212').replace(' ', '\u00a0').getBytes(StandardCharsets.UTF_8));
    if (name.endsWith(".csv")) {
      copies.put(
          "semicolons", text.replace(',', ';').replace('.', ',').getBytes(StandardCharsets.UTF_8));
      copies.put(
          "tabs and decimal commas",
          text.replace(',', '\t').replace('.', ',').getBytes(StandardCharsets.UTF_8));
    }
    Locale usual = Locale.getDefault();
    try {
      for (Locale locale : List.of(usual, Locale.GERMANY, Locale.forLanguageTag("tr-TR"))) {
        Locale.setDefault(locale);
        for (Map.Entry<String, byte[]> copy : copies.entrySet()) {
          Path file = Files.write(folder.resolve(name), copy.getValue());
          assertThatCode(() -> check.accept(file))
              .as("%s, in %s", copy.getKey(), locale)
              .doesNotThrowAnyException();
        }
      }
    } finally {
      Locale.setDefault(usual);
    }
  }
}
