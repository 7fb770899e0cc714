package dev.biquadc.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.biquadc.core.Knob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KnobFilesTest {
  /** The second knob starts on line 11. */
  private static final String SERIES =
      "sample_rate=8000;[[design]];type='peak';frequency=200;q=3;gain_db=2;"
          + "[[knob]];name='gain';key='design.1.gain_db';values=[-6,0,3];"
          + "[[knob]];%s;"
          + "[[design]];type='lowpass';family='butterworth';order=2;cutoff=1000";

  @TempDir Path folder = Path.of("");

  private FilterFile read(String lines, String... overrides) throws IOException {
    return Compiler.read(
        Files.writeString(folder.resolve("f.toml"), lines.replace(';', '\n')), List.of(overrides));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "type='notch';frequency=200;q=3|design.frequency|'1 kHz'|1000",
        "type='notch';frequency=200|design.q|5|5",
        "type='notch';frequency=200;q=3|sample_rate|'16k'|16000",
        "type='lowpass';family='elliptic';order=3;cutoff=[200];ripple_db=1;attenuation_db=40|design.cutoff|300|300",
        "type='pid';kp=1|design.ki|20|20",
        "type='pid';kp=1;ki=5;derivative_cutoff=1000|design.kd|0.001|0.001",
        "type='compensator';integrator=10;zeros=[50];poles=900|design.zeros|'0.1k'|100",
        "type='analog';poles=[-100];gain=100|design.gain|50|50"
      })
  void aPositionIsTheFileWithThatValue(String design, String key, String written, double value)
      throws IOException {
    String fixed = "sample_rate=8000;[design];" + design;
    FilterFile file =
        read(
            fixed
                + ";[knob];name='k';key='"
                + key
                + "';values=["
                + 1.5 * value
                + ","
                + written
                + "]");
    assertThat(file.at(List.of("k=" + value)).design().cascade())
        .isEqualTo(read(fixed, key + "=" + value).design().cascade());
    assertThat(file.at(List.of("k=" + 1.5 * value)).design().cascade())
        .isNotEqualTo(read(fixed, key + "=" + value).design().cascade());
  }

  @Test
  void aCoefficientFileIsRetunedWithoutBeingReadAgain() throws IOException {
    Path coefficients = Files.writeString(folder.resolve("c.csv"), "0.25,0.25,0,1,-0.5,0\n");
    String design =
        "sample_rate=8000;[design];type='coefficients';file='c.csv';retune={from=800,type='lowpass',to=%d}";
    FilterFile expected = read(design.formatted(500));
    FilterFile file =
        read(
            design.formatted(300)
                + ";[knob];name='k';key='design.retune.to';from=100;to=900;steps=8");
    Files.delete(coefficients);
    assertThat(file.at(List.of("k=500")).design().cascade()).isEqualTo(expected.design().cascade());
    assertThat(file.readings()).hasSize(1);
  }

  @Test
  void aKnobStartsAtTheFilesValueAndKnowsItsDesigns() throws IOException {
    List<Knob> knobs =
        read(
                SERIES.formatted(
                    "name='f';key=['design.2.cutoff','design[1].frequency'];from=10;to=1000;steps=7;scale='log'"),
                "knob.2.steps=2",
                "name=mine")
            .knobs();
    assertThat(knobs.get(0))
        .isEqualTo(new Knob("gain", List.of(-6.0, 0.0, 3.0), Knob.Scale.LIST, 2, List.of(0)));
    assertThat(knobs.get(1))
        .isEqualTo(new Knob("f", List.of(10.0, 100.0, 1000.0), Knob.Scale.LOG, 2, List.of(0, 1)));
    assertThat(
            read("sample_rate=8000;[design];type='pid';kp=1;[knob];name='i';key='design.ki';values=[9,0,5]")
                .knobs()
                .get(0)
                .initial())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "name='f';key='design.1.frequncy';values=[1,2]|13|did you mean frequency?",
        "name='f';key='design.1.type';values=[1,2]|13|type is not a number",
        "name='f';key='design.q';values=[1,2]|13|from design.1.q to design.2.q",
        "name='f';key='design.2.gain_db';values=[1,2]|13|has no effect",
        "name='f';key='arithmetic.state_bits';values=[1,2]|13|a number of a design",
        "name='f';key='design[1].gain_db';values=[1,2]|13|only one knob",
        "name='a b';key='design.1.q';values=[1,2]|12|must be a letter",
        "name='Gain';key='design.1.q';values=[1,2]|12|another knob",
        "name='f';key='design.1.q';values=[1,2];steps=4|15|has no effect on a knob with values",
        "name='f';key='design.1.q';from=1;to=2|11|needs steps",
        "name='f';key='design.1.q';from='1 kHz';to=2;steps=1|14|without quotes or a unit",
        "name='f';key='design.2.cutoff';from=1000;to=6000;steps=50|11|at f = 4000,",
        "name='f';key='sample_rate';values=[8000,1000]|11|at f = 1000,",
        "name='f';key='design.2.order';values=[2,3]|11|at f = 3, the order changes"
      })
  void aFaultIsLocated(String knob, int line, String message) {
    assertThatThrownBy(() -> Compiler.check(read(SERIES.formatted(knob))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("f.toml:" + line + ":", message);
  }
}
