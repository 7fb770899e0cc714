package dev.biquadc.compiler.internal.signal;

import dev.biquadc.compiler.internal.io.TextSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Reads integer codes, one to a line, passing over blank lines and # comments. */
final class LineReader implements SignalReader {
  private final TextSource source;
  private final CodeParser parser;
  private final char[] buffer = new char[1 << 16];
  private final StringBuilder text = new StringBuilder();
  private int position;
  private int limit;
  private long line;

  LineReader(Path file, TextSource source, SampleCodes codes) {
    this.source = source;
    this.parser = new CodeParser(file, codes);
  }

  @Override
  public SignalShape shape() {
    return new SignalShape(1, List.of(), null);
  }

  @Override
  public int read(double[] block) throws IOException {
    int count = 0;
    while (count < block.length && nextLine()) {
      if (!CodeParser.isBlank(text) && !CodeParser.isComment(text)) {
        block[count++] = parser.parse(text, line);
      }
    }
    return count;
  }

  /** Not BufferedReader.readLine, which would make a string for every sample. */
  private boolean nextLine() throws IOException {
    text.setLength(0);
    line++;
    while (true) {
      if (position == limit) {
        position = 0;
        limit = Math.max(0, source.read(buffer));
        if (limit == 0) {
          return !text.isEmpty();
        }
      }
      char c = buffer[position++];
      if (c == '\n') {
        return true;
      }
      text.append(c);
    }
  }

  @Override
  public double fractionRead() {
    return source.fractionRead();
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
