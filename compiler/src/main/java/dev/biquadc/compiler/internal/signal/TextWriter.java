package dev.biquadc.compiler.internal.signal;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.csv.CSVFormat;

/** Writes samples, a frame to a line, with commas between the channels. */
final class TextWriter implements SignalWriter {
  private final Writer out;
  private final int channels;
  private final SampleCodes codes;
  private final StringBuilder text = new StringBuilder();

  TextWriter(Path draft, SignalShape shape, SampleCodes codes) throws IOException {
    this.channels = shape.channels();
    this.codes = codes;
    if (!shape.names().isEmpty()) {
      Object[] names = shape.names().stream().map(TextWriter::inert).toArray();
      text.append(CSVFormat.RFC4180.format(names)).append('\n');
    }
    this.out = Files.newBufferedWriter(draft);
  }

  /** Keeps a spreadsheet from running a column's name as a formula. */
  private static String inert(String name) {
    return name.matches("(?s)\\s*[-+=@].*") ? "'" + name : name;
  }

  @Override
  public void write(double[] block, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      codes.append(block[i], text);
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
