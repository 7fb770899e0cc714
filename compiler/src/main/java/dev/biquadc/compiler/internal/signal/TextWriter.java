package dev.biquadc.compiler.internal.signal;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** Writes samples, a frame to a line, with commas between the time and the channels. */
final class TextWriter implements SignalWriter {
  private final Writer out;
  private final SignalShape shape;
  private final Notation notation;
  private final StringBuilder text = new StringBuilder();

  TextWriter(Path draft, SignalShape shape, Notation notation) throws IOException {
    this.shape = shape;
    this.notation = notation;
    if (!shape.names().isEmpty()) {
      text.append(
              Stream.concat(Stream.ofNullable(shape.timeName()), shape.names().stream())
                  .map(TextWriter::cell)
                  .collect(Collectors.joining(",")))
          .append('\n');
    }
    this.out = Files.newBufferedWriter(draft);
  }

  /** A user's text, quoted as needed, that a spreadsheet will not run as a formula. */
  static String cell(String given) {
    return CSVFormat.RFC4180.format(given.matches("(?s)\\s*[-+=@].*") ? "'" + given : given);
  }

  @Override
  public void write(double[] block, int count, List<String> times) throws IOException {
    int channels = shape.channels();
    for (int i = 0; i < count; i++) {
      if (shape.timeName() != null && i % channels == 0) {
        text.append(times.get(i / channels)).append(',');
      }
      notation.append(block[i], text);
      text.append((i + 1) % channels == 0 ? '\n' : ',');
    }
    out.append(text);
    text.setLength(0);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
