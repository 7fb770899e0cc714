package dev.biquadc.compiler;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Edited and damaged signal files, through a filter that changes nothing. */
class SignalFuzzTest {
  private static final int FRAMES = 6;
  private static final String NOISE = "0123456789,;\t \n\"#.-+eEx\u00a0";

  private final Random random = new Random(11);
  @TempDir Path folder;
  private CheckedFilter wire;

  @BeforeEach
  void design() throws IOException {
    Path file = Files.writeString(folder.resolve("wire.m"), "b = [1]; a = [1]; fs = 1000;");
    wire = Compiler.check(Compiler.read(file, List.of()));
  }

  private RunSummary run(String name, byte[] content) throws IOException {
    Path in = Files.write(folder.resolve(name), content);
    return Compiler.run(wire, in, folder.resolve("out.csv"), done -> {});
  }

  /** The last columns of the rows of samples that were written. */
  private int[] written(RunSummary summary) throws IOException {
    List<String> rows = Files.readAllLines(folder.resolve("out.csv"));
    return rows.subList(rows.size() - (int) summary.frames(), rows.size()).stream()
        .map(row -> row.split(","))
        .flatMap(cells -> Arrays.stream(cells, cells.length - summary.channels(), cells.length))
        .mapToInt(Integer::parseInt)
        .toArray();
  }

  private int sample() {
    return (short) random.nextInt() >> random.nextInt(15);
  }

  /** Each x in the row is a sample, and n the row's number. */
  private static byte[] table(String heading, String row, int[] samples) {
    StringBuilder text = new StringBuilder(heading.translateEscapes());
    for (int frame = 0, next = 0; frame < FRAMES; frame++) {
      for (char c : row.translateEscapes().toCharArray()) {
        text.append(c == 'x' ? "" + samples[next++] : c == 'n' ? "" + frame : "" + c);
      }
      text.append('\n');
    }
    return text.toString().getBytes(ISO_8859_1);
  }

  /** Stereo PCM of 16 bits, between two chunks whose sizes stand in the table of the ds64 chunk. */
  private static byte[] wide(String mark, int[] samples) {
    ByteBuffer file = ByteBuffer.allocate(116 + 2 * samples.length).order(LITTLE_ENDIAN);
    file.put(ascii(mark)).putInt(-1).put(ascii("WAVEds64")).putInt(40);
    file.putLong(file.capacity() - 8L).putLong(2L * samples.length).putLong(samples.length / 2);
    file.putInt(1).put(ascii("axml")).putLong(3);
    file.put(ascii("axml")).putInt(-1).putInt(0);
    file.put(ascii("fmt ")).putInt(16).putShort((short) 1).putShort((short) 2);
    file.putInt(1000).putInt(4000).putShort((short) 4).putShort((short) 16);
    file.put(ascii("data")).putInt(-1);
    Arrays.stream(samples).forEach(sample -> file.putShort((short) sample));
    return file.put(ascii("axml")).putInt(-1).putInt(0).array();
  }

  private static byte[] ascii(String text) {
    return text.getBytes(ISO_8859_1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          in.txt | ''                                                 | x
          in.csv | level\\n                                           | x
          in.csv | ''                                                 | x;x
          in.txt | a b\\n                                             | x x
          in.csv | Model,DSO\\nPoints,6\\ntime (ms),a,b\\n            | n,x,x
          in.csv | x-axis,1,2\\nsecond,Volt,Volt\\n                   | 0.00n,x,x
          in.csv | time\\t1\\t3\\n                                    | 0.00n\\tx\\tx
          in.csv | ,0,1\\n                                            | n,x,x
          in.csv | X,CH1,CH2,Start,Increment,\\nSequence,V,V,0,1e-3\\n | n,x,x,
          """)
  void eachSampleOfATableLandsInItsPlaceAndDamageIsNoCrash(String name, String heading, String row)
      throws IOException {
    int[] samples = new int[FRAMES * (int) row.chars().filter(c -> c == 'x').count()];
    Arrays.setAll(samples, i -> sample());
    for (int trial = 0; trial < 100; trial++) {
      samples[random.nextInt(samples.length)] = sample();
      byte[] file = table(heading, row, samples);
      assertThat(written(run(name, file))).isEqualTo(samples);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        file[random.nextInt(file.length)] = (byte) NOISE.charAt(random.nextInt(NOISE.length()));
      }
      assertReadOrRefused(name, file);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"RF64", "BW64"})
  void eachSampleOfAWideWavLandsInItsPlaceAndDamageIsNoCrash(String mark) throws IOException {
    int[] samples = IntStream.generate(this::sample).limit(2 * FRAMES).toArray();
    for (int trial = 0; trial < 300; trial++) {
      samples[random.nextInt(samples.length)] = sample();
      byte[] file = wide(mark, samples);
      RunSummary summary = run("in.wav", file);
      assertThat(written(summary)).isEqualTo(samples);
      assertThat(summary.warnings()).isEmpty();
      file[random.nextInt(file.length)] = (byte) random.nextInt();
      assertReadOrRefused("in.wav", file);
    }
  }

  @Test
  void aWideWavThatIsCutShortIsRefused() {
    byte[] whole = wide("RF64", new int[2 * FRAMES]);
    for (int length = 0; length < whole.length - 12; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> run("in.wav", cut)).isInstanceOf(InputException.class);
    }
    ByteBuffer.wrap(whole).order(LITTLE_ENDIAN).putLong(28, (1L << 32) + 24);
    assertThatThrownBy(() -> run("in.wav", whole))
        .hasMessageContaining("promises 4294967320 bytes");
  }

  private void assertReadOrRefused(String name, byte[] file) throws IOException {
    try {
      assertThat(run(name, file).frames()).isPositive();
    } catch (InputException e) {
      assertThat(e.diagnostics()).singleElement().asString().contains(name);
    }
  }
}
