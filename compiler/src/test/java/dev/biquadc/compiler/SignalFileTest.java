package dev.biquadc.compiler;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.biquadc.quantize.datapath.Simulator;
import dev.biquadc.testkit.Checkout;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignalFileTest {
  private static final CheckedFilter IMU = imu();

  @TempDir Path folder;

  private static CheckedFilter imu(String... overrides) {
    return Compiler.check(
        Compiler.read(Checkout.file("examples/filters/imu.toml"), List.of(overrides)));
  }

  private RunSummary run(CheckedFilter filter, String in, String out) {
    return Compiler.run(filter, folder.resolve(in), folder.resolve(out), fraction -> {});
  }

  private Diagnostic refusal(String in, String out) {
    return assertThrows(InputException.class, () -> run(IMU, in, out)).diagnostics().get(0);
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text.translateEscapes());
  }

  private List<String> lines(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name));
  }

  private static List<String> simulate(CheckedFilter filter, long... input) {
    return LongStream.of(input)
        .map(filter.quantized().simulator()::step)
        .mapToObj(Long::toString)
        .toList();
  }

  private Tool.Result sox(String arguments) {
    return Tool.require("sox").run(folder, ("-R -D " + arguments).split(" "));
  }

  /** The samples as sox reads them, left-aligned in 32 bits. */
  private int[] samples(String wav) throws IOException {
    assertThat(sox(wav + " -L -t s32 samples.raw").err()).isEmpty();
    byte[] bytes = Files.readAllBytes(folder.resolve("samples.raw"));
    int[] samples = new int[bytes.length / 4];
    ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).asIntBuffer().get(samples);
    return samples;
  }

  @Test
  void anUnsignedOutputMovesCodesToMidScaleAndLeavesRealValuesAlone() throws IOException {
    CheckedFilter signed = imu("arithmetic.output_bits=12");
    CheckedFilter unsigned = imu("arithmetic.output_bits=12", "arithmetic.output_unsigned=true");
    write("in.txt", "0\n" + "32767\n".repeat(30) + "-32768\n".repeat(30));
    run(signed, "in.txt", "signed.txt");
    List<String> codes =
        lines("signed.txt").stream()
            .map(code -> Long.toString(Long.parseLong(code) + 2048))
            .toList();
    assertThat(codes).startsWith("2048").contains("0", "4095");
    for (String out : List.of("out.txt", "out.csv")) {
      run(unsigned, "in.txt", out);
      assertThat(lines(out)).isEqualTo(codes);
    }
    run(signed, "in.txt", "signed.wav");
    run(unsigned, "in.txt", "out.wav");
    assertThat(folder.resolve("out.wav")).hasSameBinaryContentAs(folder.resolve("signed.wav"));

    write("volts.txt", "-2.5\n".repeat(200));
    SignalOptions volts =
        new SignalOptions(List.of(), Optional.empty(), Optional.of(SignalOptions.Values.REAL), 5);
    Compiler.run(
        unsigned, folder.resolve("volts.txt"), folder.resolve("out.txt"), volts, fraction -> {});
    assertThat(lines("out.txt")).endsWith("-2.5");
  }

  @ParameterizedTest
  @CsvSource({
    "unsigned,8,1,8",
    "unsigned,8,1,16",
    "signed,16,2,16",
    "signed,16,2,12",
    "signed,24,1,24",
    "signed,24,3,16",
    "signed,32,6,24",
    "float,32,2,16",
    "float,64,3,16"
  })
  void filtersEachChannelOfWhatSoxWrites(String encoding, int bits, int channels, int filterBits)
      throws IOException {
    String sounds = channels > 1 ? "whitenoise square 7" : "whitenoise";
    sox(
        "-r 1000 -c %d -n -e %s -b %d in.wav synth 40001s %s vol 0.6"
            .formatted(channels, encoding, bits, sounds));
    CheckedFilter filter = imu("arithmetic.input_bits=" + filterBits);
    RunSummary summary = run(filter, "in.wav", "out.wav");

    int[] expected = samples("in.wav");
    for (int channel = 0; channel < channels; channel++) {
      Simulator simulator = filter.quantized().simulator();
      for (int i = channel; i < expected.length; i += channels) {
        long code = (long) Math.rint(Math.scalb((double) expected[i], filterBits - 32));
        expected[i] = (int) simulator.step(code) << (32 - filterBits);
      }
    }
    assertThat(Arrays.mismatch(samples("out.wav"), expected)).isEqualTo(-1);
    assertThat(summary.frames()).isEqualTo(40001);
    assertThat(summary.warnings()).hasSize(bits > filterBits ? 1 : 0);
    assertThat(Tool.require("sox").run(folder, "--i", "-b", "out.wav").out().strip())
        .isEqualTo("" + Math.max(bits, filterBits));
  }

  @Test
  void passesOverExtraChunksAndAnUnknownLength() throws IOException {
    sox("-r 1000 -n -b 16 plain.wav synth 500s whitenoise vol 0.5");
    byte[] plain = Files.readAllBytes(folder.resolve("plain.wav"));
    byte[] oddChunk = {'L', 'I', 'S', 'T', 3, 0, 0, 0, 1, 2, 3, 0};
    ByteBuffer tagged = ByteBuffer.allocate(plain.length + 24);
    tagged.put(plain, 0, 36).put(oddChunk).put(plain, 36, plain.length - 36).put(oddChunk);
    Files.write(folder.resolve("tagged.wav"), tagged.array());
    Files.write(folder.resolve("piped.wav"), ByteBuffer.wrap(plain.clone()).putInt(40, -1).array());
    run(IMU, "plain.wav", "plain.txt");
    for (String name : List.of("tagged.wav", "piped.wav")) {
      run(IMU, name, "other.txt");
      assertThat(lines("other.txt")).hasSize(500).isEqualTo(lines("plain.txt"));
    }
  }

  @Test
  void refusesAWavFileThatItWouldMisread() throws IOException {
    sox("-r 8000 -n -b 16 fast.wav synth 10s sine 50");
    assertThat(refusal("fast.wav", "o.wav").toString()).contains("8000 Hz", "1000 Hz", "--set");
    sox("-r 1000 -n -e mu-law mu.wav synth 10s sine 50");
    assertThat(refusal("mu.wav", "o.wav").message()).contains("mu-law");
    sox("-r 1000 -n -b 24 whole.wav synth 10s sine 50");
    byte[] whole = Files.readAllBytes(folder.resolve("whole.wav"));
    for (int length = 0; length < whole.length; length++) {
      Files.write(folder.resolve("cut.wav"), Arrays.copyOf(whole, length));
      assertThat(refusal("cut.wav", "o.wav").source()).endsWith("cut.wav");
    }
    assertThat(folder.resolve("o.wav")).doesNotExist();
  }

  @Test
  void clipsLoudFloatsAloudAndRefusesNan() throws IOException {
    sox("-r 1000 -n -e float -b 32 in.wav synth 10s sine 50 vol 0");
    Path file = folder.resolve("in.wav");
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(LITTLE_ENDIAN);
    Files.write(file, bytes.putFloat(bytes.limit() - 40, 1.5f).array());
    assertThat(run(IMU, "in.wav", "o.txt").warnings())
        .singleElement()
        .asString()
        .contains("1.5 at sample 1 ");
    assertThat(lines("o.txt")).startsWith(simulate(IMU, 32767, 0).toArray(String[]::new));
    Files.write(file, bytes.putFloat(bytes.limit() - 4, Float.NaN).array());
    assertThat(refusal("in.wav", "o.txt").message()).contains("NaN at sample 10 ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1000\n-32768\n7", "# capture\r\n +1000 \r\n\r\n−32768\r7\n\n"})
  void readsIntegersOneToALine(String text) throws IOException {
    Files.writeString(folder.resolve("in.TXT"), text, UTF_16);
    run(IMU, "in.TXT", "out.txt");
    assertThat(lines("out.txt")).isEqualTo(simulate(IMU, 1000, -32768, 7));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y\n1000,-50\n2000,900\n",
        "sep=;\nx;y\n1000;-50\n;\n2000;900\n",
        "Capture, monday\n\nx\ty\t\n1000\t-50\t\n2000\t900\t\n",
        "\uFEFF\"x\", \"y\"\r\n\"1000\", \"-50\"\r\n2000, 900"
      })
  void readsTablesAsSpreadsheetsSaveThem(String text) throws IOException {
    write("in.csv", text);
    run(IMU, "in.csv", "out.csv");
    List<String> x = simulate(IMU, 1000, 2000);
    List<String> y = simulate(IMU, -50, 900);
    assertThat(lines("out.csv"))
        .containsExactly("x,y", x.get(0) + "," + y.get(0), x.get(1) + "," + y.get(1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          in.txt | 1\\n\\n32768                | 3 | -32768 to 32767
          in.txt | 1\\n99999999999999999999999 | 2 | outside
          in.txt | 1\\n0.5                     | 2 | "0.5" is not an integer
          in.txt | 1\\n1.000                   | 2 | "1.000" is not an integer
          in.txt | 1\\n-                       | 2 | "-" is not an integer
          in.txt | 1\\n#N/A\\n2                | 2 | "#N/A" is not an integer
          in.csv | 12x\\n2                     | 1 | "12x" is not an integer
          in.csv | NaN\\n2                     | 1 | "NaN" is not an integer
          in.csv | x\\n1,5\\n2,5               | 2 | decimal comma
          in.csv | x,y\\n1,2\\n\\n3            | 4 | 1 value
          in.csv | x,y\\n,2                    | 2 | missing
          in.csv | x,y\\n1,2\\n"3,4\\n         | 3 | quote
          in.csv | x,y                         | 0 | no samples
          """)
  void aBadSampleIsLocatedAndNothingIsLost(String name, String text, long line, String expected)
      throws IOException {
    write(name, text);
    write("out.csv", "earlier");
    Diagnostic error = refusal(name, "out.csv");
    assertThat(error.line()).isEqualTo(line);
    assertThat(error.toString()).contains(expected);
    assertThat(lines("out.csv")).containsExactly("earlier");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder(name, "out.csv");
  }

  @Test
  void filtersAFileOntoItself() throws IOException {
    long[] input = LongStream.range(0, 100_000).map(n -> n * 7919 % 20_000).toArray();
    Files.write(folder.resolve("x.txt"), LongStream.of(input).mapToObj(Long::toString).toList());
    run(IMU, "x.txt", "x.txt");
    assertThat(lines("x.txt")).isEqualTo(simulate(IMU, input));
  }

  @Test
  void fullScaleInIsFullScaleOutAndClampsAreCounted() throws IOException {
    write("in.txt", "3072\n".repeat(100) + "4095\n".repeat(100));
    CheckedFilter adc =
        imu(
            "arithmetic.input_bits=12",
            "arithmetic.input_unsigned=true",
            "arithmetic.output_bits=16");
    RunSummary summary = run(adc, "in.txt", "out.txt");
    assertThat(Long.parseLong(lines("out.txt").get(99))).isBetween(16384L - 190, 16384L + 190);
    assertThat(summary.clampedOutputs()).isBetween(1L, 100L);
  }

  @Test
  void aColumnsNameStaysText() throws IOException {
    write("in.csv", "=SUM(A:A),y\n0,0\n");
    run(IMU, "in.csv", "out.csv");
    assertThat(lines("out.csv")).containsExactly("'=SUM(A:A),y", "0,0");
  }
}
