package dev.biquadc.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.core.Cascade;
import dev.biquadc.quantize.Finding;
import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The files in layouts/ all hold SciPy's cheby1(5, 0.5, 4000, fs=48000). */
class CoefficientFileTest {
  private static final Path LAYOUTS = Checkout.file("compiler/src/test/resources/layouts");
  private static final String ROW = "0.25 0.5 0.25 1 -0.5 0.25";

  @TempDir Path folder;

  static Stream<Path> samples() throws IOException {
    try (Stream<Path> files = Files.list(LAYOUTS)) {
      return files.sorted().toList().stream();
    }
  }

  static FilterFile read(Path file, String... more) {
    List<String> overrides = new ArrayList<>(List.of("sample_rate=48k"));
    if (file.getFileName().toString().startsWith("cmsis-q")) {
      overrides.add("design.post_shift=1");
    }
    Arrays.stream(more)
        .filter(setting -> setting != null)
        .forEach(setting -> overrides.add("design." + setting));
    return Compiler.read(file, overrides);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(
        folder.resolve("theirs.txt"), text.translateEscapes().replace("ROW", ROW));
  }

  /** The closed form, through the bilinear transform. */
  private static double chebyshev(double hz) {
    double x = Math.tan(Math.PI * hz / 48000) / Math.tan(Math.PI / 12);
    double t5 = 16 * Math.pow(x, 5) - 20 * Math.pow(x, 3) + 5 * x;
    return 1 / Math.sqrt(1 + (Math.pow(10, 0.05) - 1) * t5 * t5);
  }

  @ParameterizedTest
  @CsvSource({
    "cmsis-f32.c, cmsis-f32, 1e-8",
    "cmsis-q15.c, cmsis-q15, 2e-3",
    "cmsis-q31.c, cmsis-q31, 1e-7",
    "equalizer-apo.txt, equalizer-apo, 1e-12",
    "fdacoefs-int16.h, fdacoefs, 5e-3",
    "fdacoefs.h, fdacoefs, 1e-12",
    "matlab-ba.m, matlab, 1e-10",
    "matlab-sos-g.m, matlab, 1e-12",
    "matlab.fcf, fcf, 1e-12",
    "minidsp.txt, minidsp, 1e-12",
    "numpy-print.txt, sos, 1e-6",
    "numpy-repr.txt, sos, 1e-6",
    "numpy-savetxt.txt, sos, 1e-12",
    "sections.csv, sos, 1e-12",
    "sections.json, json, 1e-12"
  })
  void everyLayoutGivesTheSameResponse(String name, String layout, double precision) {
    FilterFile filter = read(LAYOUTS.resolve(name));
    for (double hz = 0; hz < 24000; hz += 250) {
      assertThat(filter.design().cascade().response(2 * Math.PI * hz / 48000).abs())
          .isCloseTo(chebyshev(hz), within(precision));
    }
    Reading reading = filter.readings().get(0);
    assertThat(reading.layout()).isEqualTo(layout);
    assertThat(reading.dcGain()).isCloseTo(1, within(precision));
    assertThat(reading.halfPowerHz()).hasSize(1);
    assertThat(chebyshev(reading.halfPowerHz().get(0)))
        .isCloseTo(Math.sqrt(0.5), within(1e-4 + precision));
    assertThat(filter.cautions()).isEmpty();
    assertThat(read(LAYOUTS.resolve(name), "layout=" + layout).design().cascade())
        .isEqualTo(filter.design().cascade());
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aSavedCopyReadsTheSame(Path sample) throws IOException {
    Cascade clean = read(sample).design().cascade();
    Resaved.each(
        sample, folder, copy -> assertThat(read(copy).design().cascade()).isEqualTo(clean));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ROW |
      b0;b1;b2;a0;a1;a2\\n0,25;0,5;0,25;1;-0,5;0,25 |
      0,25\\t0,5\\t0,25\\t1\\t-0,5\\t0,25 |
      0,25 0,5 0,25 1 -0,5 0,25 |
      "0,25","0,5","0,25",1,"-0,5","0,25" |
      sep=;\\nMy filter, 48 kHz;;\\n;;;\\nSection;A0;A1;A2;B0;B1;B2;Gain\\n1;2;-1;0,5;1;2;1;0,5; |
      ,0,1,2,3,4,5\\n0,0.25,0.5,0.25,1.0,-0.5,0.25 |
      0.25, 0.5, 0.25\\n1, -0.5, 0.25 |
      (array([0.25, 0.5 , 0.25]), array([ 1.  , -0.5 ,  0.25])) |
      [np.float64(0.25), 0.5, 0.25, 1, -0.5, 0.25] |
      >> b\\nb =\\n\\n   1.0e-02 *\\n\\n   25.0000   50.0000   25.0000\\n\\n>> a\\na =\\n\\n 1.0000 -0.5000 0.2500 |
      sos =\\n\\n  Columns 1 through 4\\n\\n 1 2 1 1\\n\\n  Columns 5 through 6\\n\\n -0.5 0.25\\n\\ng =\\n\\n 0.25 |
      SOS = [1 2 1 ...\\n 1 -0.5 0.25]; G = [0.5; 0.5]; |
      Numerator:\\n0.25\\n0.5\\n0.25\\nDenominator:\\n1\\n-0.5\\n0.25 |
      b0,b1,b2,a0,a1,a2,remark\\n0.25,0.5,0.25,1,-0.5,0.25,low |
      {"B": [1, 2, 1], "A": [4, -2, 1]} |
      b0=0,25, b1=0,5, b2=0,25, a0=1, a1=-0,5, a2=0,25 |
      biquad1,\\nb0=0.25,\\nb1=0.5,\\nb2=0.25,\\na1=0.5,\\na2=-0.25,\\n\\nbiquad2,\\nb0=1,\\nb1=0,\\nb2=0,\\na1=0,\\na2=0, |
      Preamp: -20 dB\\nFilter 1: OFF PK Fc 50 Hz Gain 3 dB Q 1\\nFilter 2: ON IIR Order 2 Coefficients 10 20 10 4 -2 1 |
      q15_t c[6] = { /* b0 */ 0x2000, 0, 16384, (q15_t)8192, 16384, 0xE000 }; | post_shift=0
      0.25 0.5 0.25 -0.5 0.25 | layout=sos5
      0.25\\n0.5\\n0.25\\n0.5\\n-0.25 | layout=cmsis-f32
      float c[] = {0.25f, 0.5f, 0.25f, 0.5f, -0.25f}; | layout=CMSIS_F32
      """)
  void otherFormsOfOneSection(String text, String setting) throws IOException {
    assertThat(read(write(text), setting).design().cascade().rows())
        .hasNumberOfRows(1)
        .satisfies(
            rows ->
                assertThat(rows[0])
                    .containsExactly(new double[] {0.25, 0.5, 0.25, 1, -0.5, 0.25}, within(1e-15)));
  }

  @Test
  void aPeakingFilterOfApoHasItsGain() throws IOException {
    Reading reading =
        read(write("Preamp: -6 dB\nFilter: ON PK Fc 1000 Hz Gain 9,5 dB Q 2")).readings().get(0);
    assertThat(20 * Math.log10(reading.peakGain())).isCloseTo(3.5, within(1e-3));
    assertThat(reading.peakHz()).isCloseTo(1000, within(5.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      0.25 0.5 0.25 -0.5 0.25 | 1 | sos5 (rows of b0 b1 b2 a1 a2, textbook signs); cmsis-f32
      b0,b1,b2,a1,a2\\n0.25,0.5,0.25,-0.5,0.25 | 2 | --layout
      b0 = 0.25\\nb1 = 0.5\\nb2 = 0.25\\na1 = -0.5\\na2 = 0.25 | 1 | minidsp
      725, 0, 1450, 725, 13484, 0 | 1 | cmsis-q15
      0.1 0.2 0.3 0.3 0.2 0.1\\n1 -0.5 0.1 0.1 0.1 0.1 | 1 | two rows of six
      \\nfloat c[] = {0.25f, 0.5f, 0.25f, 0.5f, -0.25f}; | 2 | --layout
      q15_t c[] = {\\n725, 0, 1450, 725, 13484, 0}; | 2 | --post-shift
      1 2 1 1 -0.5x 0.25\\nROW | 1 | "-0.5x"
      ROW\\n1 2 1 1 -0.5 | 2 | 5 values
      #DIV/0!,2,1,1,-0.5,0.25\\n1,2,1,1,0,0 | 1 | "#DIV/0!"
      ROW\\n1 2 1 1 NaN 0 | 2 | finite
      0 0 0 1 -1.8876 0.8913\\nROW | 0 | lost in printing
      sos = [ROW; ROW];\\ng = [1 2 3 4]; | 2 | 4 scale values for 2
      [[1 2 ... 0.5 0.25]\\n [ROW]] | 1 | left values out
      b = [1 2 1]; | 1 | both b and a
      Filter: ON IIR Order 2 Coefficients ROW\\nChannel: L | 2 | one channel
      % Coefficient Format: Hexadecimal\\nSOS Matrix:\\n3ff0 0 0 3ff0 0 0 | 1 | Decimal
      biquad1,\\nb0=1,\\nb1=2,\\nb2=1,\\na1=0.5 | 2 | no a2
      {"sos":\\n[[1, 2, 1, 1, 0, 0]\\n} | 3 | JSON
      Dear diary | 0 | [design]
      """)
  void anAmbiguousOrFaultyFileIsRefused(String text, long line, String expected)
      throws IOException {
    Path file = write(text);
    assertThat(catchThrowableOfType(InputException.class, () -> read(file)).diagnostics())
        .singleElement()
        .satisfies(
            error -> {
              assertThat(error.toString()).startsWith(file.toString()).contains(expected);
              assertThat(error.line()).isEqualTo(line);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 2 1 1 -1.62135155022946 0.736284546679757 | gain-lost
      1e-9 2e-9 1.001e-9 1 -0.5 0.25 | gain-lost
      0.99077 -1.9815 0.99077 1 -1.9815 0.98166 | few-digits
      0.0002 0.0003 0.0002 1 -1.96300001234567 0.96370001234567 | few-digits
      fs = 44100;\\nsos = [ROW]; | other-rate
      """)
  void damageIsWarnedOf(String text, String code) throws IOException {
    FilterFile filter = read(write(text));
    assertThat(filter.cautions()).extracting(Finding::code).containsExactly(code);
    assertThat(Compiler.check(filter).verdict().findings()).containsAll(filter.cautions());
  }

  @Test
  void aFilterFileNamesOneRelativeToItself() throws IOException {
    Files.copy(
        LAYOUTS.resolve("cmsis-q15.c"),
        Files.createDirectory(folder.resolve("old")).resolve("table.c"));
    Path file =
        Files.writeString(
            folder.resolve("f.toml"),
            "sample_rate = 48000\n[design]\ntype = 'coefficients'\nfile = 'old/table.c'\npost_shift = 1\n");
    FilterFile filter = Compiler.read(file, List.of());
    assertThat(filter.design().cascade())
        .isEqualTo(read(LAYOUTS.resolve("cmsis-q15.c")).design().cascade());
    assertThat(Compiler.check(filter).verdict().findings())
        .extracting(Finding::code)
        .contains("not-an-audit");
    assertThatThrownBy(() -> Compiler.read(file, List.of("design.file=gone.c")))
        .hasMessageContaining("gone.c: cannot be read");
  }
}
