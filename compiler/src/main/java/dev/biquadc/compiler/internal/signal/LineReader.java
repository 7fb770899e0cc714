package dev.biquadc.compiler.internal.signal;

import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.internal.io.TextSource;
import dev.biquadc.compiler.internal.io.Typography;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Reads samples, one to a line, passing over blank lines and # comments. */
final class LineReader implements SignalReader {
  private final TextSource source;
  private final SampleParser parser;
  private final char[] buffer = new char[1 << 16];
  private final StringBuilder text = new StringBuilder();
  private final List<Diagnostic> warnings;
  private int position;
  private int limit;
  private long line;

  LineReader(Path file, TextSource source, Notation notation) {
    this.source = source;
    this.parser = new SampleParser(file, notation);
    this.warnings =
        notation.real() ? Delimiter.of(file, source.head(), true).warnings() : List.of();
  }

  /** Whether a file starts as a bare list of numbers, with no title and no second column. */
  static boolean suits(String head) {
    return head.lines()
        .limit(100)
        .allMatch(
            row ->
                SampleParser.isBlank(row)
                    || SampleParser.isComment(row)
                    || !Double.isNaN(SampleParser.decimal(Typography.plain(row))));
  }

  @Override
  public SignalShape shape() {
    return new SignalShape(1, List.of(), null, null);
  }

  @Override
  public int read(double[] block) throws IOException {
    int count = 0;
    while (count < block.length && nextLine()) {
      if (!SampleParser.isBlank(text) && !SampleParser.isComment(text)) {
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
  public List<Diagnostic> warnings() {
    return warnings;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
