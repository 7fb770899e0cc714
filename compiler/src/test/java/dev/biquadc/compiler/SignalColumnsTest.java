package dev.biquadc.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Columns, times and real values, through a filter that halves its input. */
class SignalColumnsTest {
  private static final Optional<SignalOptions.Values> REAL = Optional.of(SignalOptions.Values.REAL);

  @TempDir Path folder;
  private CheckedFilter half;

  @BeforeEach
  void design() throws IOException {
    half =
        Compiler.check(
            Compiler.read(
                Files.writeString(folder.resolve("half.m"), "b = [0.5]; a = [1]; fs = 1000;"),
                List.of()));
  }

  /** The options as a command line has them, without the dashes. */
  private static SignalOptions options(String words) {
    Map<String, String> given = new HashMap<>();
    Stream.ofNullable(words)
        .flatMap(text -> Stream.of(text.split(" ")))
        .forEach(word -> given.put(word.split("=")[0], word.split("=")[1]));
    return new SignalOptions(
        Stream.ofNullable(given.get("column")).toList(),
        Optional.ofNullable(given.get("time")),
        Optional.ofNullable(given.get("values")).map(SignalOptions.Values::valueOf),
        Double.parseDouble(given.getOrDefault("scale", "1")));
  }

  private RunSummary run(String name, String text, String options) throws IOException {
    return Compiler.run(
        half,
        Files.writeString(folder.resolve(name), text.translateEscapes()),
        folder.resolve("out.csv"),
        options(options),
        done -> {});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      in.csv | x,y\\n2,4\\n6,8 | column=Y | y\\n2\\n4
      in.csv | time,x,note\\nms,counts,-\\n0,2,a\\n1,4,b\\n2,6,c | | time,x\\n0,1\\n1,2\\n2,3
      in.csv | Log\\n\\nvolts\\n2\\n4 | | volts\\n1\\n2
      in.csv | X,CH1,Start,Increment\\nFolge,bar,0,1e-3\\n0,2\\n1,4 | | X,CH1\\n0,1\\n1,2
      in.csv | sep=,\\n2,4\\n1,2 | scale=4 | 1.0,2.0\\n0.5,1.0
      in.csv | "x","y"\\n2,4\\n1,2 | scale=4 | x,y\\n1.0,2.0\\n0.5,1.0
      in.csv | 2,4\\n6,8 | column=1 | 1\\n3
      in.csv | time_ms,x\\n0,2\\n1,4\\n2,6 | | time_ms,x\\n0,1\\n1,2\\n2,3
      in.csv | n;note;x\\n7;=a;2\\n8;b;4 | column=x | n,x\\n7,1\\n8,2
      in.csv | 0.000,2\\n0.001,4 | time=1 | 0.000,1\\n0.001,2
      in.csv | t,x\\n2,4\\n6,8 | time=none | t,x\\n1,2\\n3,4
      in.csv | Timestamp,x\\n2026-01-05 10:00:00.000,2\\n2026-01-05 10:00:00.001,4 | | Timestamp,x\\n2026-01-05 10:00:00.000,1\\n2026-01-05 10:00:00.001,2
      in.csv | Model,DSO\\nPoints,2\\nTIME,CH1\\n-1.0e-03,2.5\\n0.0e+00,-5 | scale=5 | TIME,CH1\\n-1.0e-03,1.25\\n0.0e+00,-2.5
      in.csv | 0,5\\n-0,25 | values=REAL | 0.25\\n-0.125
      in.txt | Level\\n0,5\\n-0,25 | values=REAL | Level\\n0.25\\n-0.125
      in.txt | 2.000000e+00 4.0\\n 6.0   -8.0 | values=CODES | 1,2\\n3,-4
      in.txt | 1 kHz sweep\\n2\\n4 | | 1 kHz sweep\\n1\\n2
      """)
  void reads(String name, String text, String options, String expected) throws IOException {
    run(name, text, options);
    assertThat(folder.resolve("out.csv")).hasContent(expected.translateEscapes());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      x\\n0.5 | | in.csv:2: "0.5" is not an integer (for real values give --values real
      0,5\\n-0,25 | | decimal comma
      x\\n1.000 | values=CODES | in.csv:2
      x\\n0.5\\n1.5 | values=REAL | in.csv:3: 1.5 is beyond the full scale of 1
      t,x\\n0.0000,2\\n0.0005,4\\n0.0010,6 | | in.csv:4: the time column "t" gives a sample rate of 2000 Hz
      x,y\\n1,2 | column=z | "x", "y"
      x12,5\\n3,4 | | in.csv:1: "x12"
      x\\n２\\n4 | | in.csv:2
      Points,2\\n3,4\\n5,6 | column=2 | in.csv:1: "Points" is no number
      X,CH1,Start,Increment\\nSequence,Volt,0,5e-4\\n0,2 | | in.csv:2: "Increment" gives a sample rate of 2000 Hz
      X,CH1,Start,Increment\\nSequence,Volt,0,fast\\n0,2 | | Increment "fast"
      X,CH1\\nSecond,Volt\\n0.000,2\\n0.004,4 | | gives a sample rate of 250 Hz
      """)
  void refuses(String text, String options, String expected) {
    assertThatThrownBy(() -> run("in.csv", text, options))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(expected);
    assertThat(folder.resolve("out.csv")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      in.csv | 1\\n0\\n0 | | --values real
      in.csv | 0,9\\n1,4\\n2,7\\n3,1\\n4,8 | | --time-column 1
      in.csv | 1,2\\n3,4 | scale=5 | "1,2" is read as one value
      in.txt | 1,2\\n3,4 | scale=5 | "1,2" is read as one value
      in.csv | x\\n2\\n""\\n4 | | in.csv:4: the empty row above
      in.csv | x\\nabout 2\\n4 | | "about 2" is taken as names
      in.csv | 1,500\\n2,050 | | "2,050" is read as two columns
      in.csv | time,1\\n0.000,2\\n0.001,4 | | "time,1" is taken as the names
      in.csv | n,x\\n1,2\\n2,2\\n3,2\\n9,2\\n10,2 | | in.csv:5: the time column "n" does not rise evenly
      in.csv | t,x\\n0.000,2\\nlost,2\\n0.002,2 | | in.csv:3: the time column "t" does not rise evenly
      """)
  void saysWhatItAssumed(String name, String text, String options, String expected)
      throws IOException {
    assertThat(run(name, text, options).warnings()).singleElement().asString().contains(expected);
  }

  @Test
  void aSettingThatGivesAnotherRateIsNamed() throws IOException {
    assertThat(run("in.csv", "Sample Interval,5e-4\nx,y\n2,4", null).warnings().toString())
        .contains("\"Sample Interval\" gives a sample rate of 2000 Hz");
    assertThat(run("in.csv", "Sample Rate,1000\nx,y\n2,4", null).warnings().toString())
        .doesNotContain("gives a sample rate");
  }

  @Test
  void takesOneChannelOfAWavFile() throws IOException {
    Compiler.run(
        half,
        Files.writeString(folder.resolve("in.csv"), "40,80\n-120,160\n"),
        folder.resolve("two.wav"),
        done -> {});
    Compiler.run(
        half,
        folder.resolve("two.wav"),
        folder.resolve("out.txt"),
        options("column=2"),
        done -> {});
    assertThat(folder.resolve("out.txt")).hasContent("20\n40");
  }

  @Test
  void aSavedCopyReadsTheSame() throws IOException {
    Path clean =
        Files.writeString(
            Files.createDirectory(folder.resolve("clean")).resolve("in.csv"),
            "time,x,y\n0.000,0.5,-0.25\n0.001,-1.25e-1,0.5\n0.002,0,0.75\n");
    Resaved.each(
        clean,
        folder,
        copy -> {
          Compiler.run(
              half,
              copy,
              folder.resolve("out.csv"),
              new SignalOptions(List.of(), Optional.empty(), REAL, 1),
              done -> {});
          assertThat(folder.resolve("out.csv"))
              .content()
              .isEqualToIgnoringCase(
                  "time,x,y\n0.000,0.25,-0.125\n0.001,-0.0625,0.25\n0.002,0.0,0.375\n");
        });
  }
}
