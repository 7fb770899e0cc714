package dev.biquadc.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.biquadc.core.Analog;
import dev.biquadc.core.BandType;
import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Method;
import dev.biquadc.core.Retune;
import dev.biquadc.core.Specification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Analog, cookbook and retuned filters, from the file's keys to the design. */
class DesignKindsTest {
  private static final String LAG = "type = 'analog'; numerator = [4]; denominator = [1, 4]; ";
  private static final String AVERAGE = "type = 'coefficients'; b = [0.5, 0.5]; a = [1]; ";

  @TempDir Path folder;

  private FilterFile read(String keys) throws IOException {
    String text = "sample_rate = 10\n[design]\n" + keys.replace("; ", "\n");
    return Compiler.read(Files.writeString(folder.resolve("f.toml"), text), List.of());
  }

  private void assertReads(String keys, Specification expected) throws IOException {
    assertThat(read(keys).design().cascade()).isEqualTo(expected.design(10).cascade());
  }

  private void assertRefuses(String keys, long line, String text) {
    assertThatThrownBy(() -> read(keys))
        .isInstanceOfSatisfying(
            InputException.class,
            e -> {
              assertThat(e.diagnostics()).extracting(Diagnostic::line).containsExactly(line);
              assertThat(e.diagnostics().get(0).toString()).contains(text);
            });
  }

  @Test
  void readsAnalogFilters() throws IOException {
    Analog lag = Analog.ofPolynomials(new double[] {4}, new double[] {1, 4});
    assertReads(LAG, lag);
    assertReads("type = 'analog'; poles = [-4]; gain = 4", lag);
    assertReads(LAG + "prewarp = '2 Hz'", lag.prewarpHz(2));
    assertReads(LAG + "method = 'impulse'; scale = false", lag.method(Method.IMPULSE).scale(false));
    assertReads(LAG + "method = 'zoh'; delay = 0.25", lag.method(Method.ZOH).delaySamples(0.25));
    assertReads(LAG + "method = 'matched'", lag.method(Method.MATCHED));
  }

  @Test
  void exportsTheSectionsInEachToolsSigns() throws IOException {
    FilterFile filter = read("type = 'coefficients'; sos = [[0.25, 0.5, 0.25, 1, -0.5, 0.125]]");
    assertThat(filter.export(ExportFormat.CSV))
        .isEqualTo("b0,b1,b2,a0,a1,a2\n0.25,0.5,0.25,1,-0.5,0.125\n");
    assertThat(filter.export(ExportFormat.MINIDSP))
        .isEqualTo("biquad1,\nb0=0.25,\nb1=0.5,\nb2=0.25,\na1=0.5,\na2=-0.125\n");
  }

  @Test
  void readsTheCookbook() throws IOException {
    String keys = "'; frequency = 1; q = 2; ";
    assertReads("type = 'lowpass" + keys, Cookbook.lowpass(1, 2));
    assertReads("type = 'highpass" + keys, Cookbook.highpass(1, 2));
    assertReads("type = 'bandpass" + keys, Cookbook.bandpass(1, 2));
    assertReads("type = 'allpass" + keys, Cookbook.allpass(1, 2));
    assertReads("type = 'peak" + keys + "gain_db = 3", Cookbook.peak(1, 2, 3));
    assertReads("type = 'lowshelf" + keys + "gain_db = 3", Cookbook.lowShelf(1, 2, 3));
    assertReads("type = 'highshelf" + keys + "gain_db = 3", Cookbook.highShelf(1, 2, 3));
  }

  @Test
  void readsRetune() throws IOException {
    assertReads(
        AVERAGE + "retune = { from = 2.5, type = 'bandpass', to = [1, '2 Hz'] }",
        Coefficients.ofPolynomials(new double[] {0.5, 0.5}, new double[] {1})
            .retune(Retune.of(2.5, BandType.BANDPASS, 1, 2)));
  }

  @Test
  void oneSlipIsOneErrorOnItsLine() {
    assertRefuses(LAG + "delay = 0.5", 6, "has no effect");
    assertRefuses(LAG + "method = 'zho'; delay = 0.5", 6, "zoh");
    assertRefuses(LAG + "method = 'zoh'; delay = 1.5", 7, "outside 0 to 1");
    assertRefuses(LAG + "prewarp = 5", 6, "Nyquist");
    assertRefuses("type = 'analog'; numerator = [1, 0]; method = 'zoh'", 2, "needs denominator");
    assertRefuses("type = 'analog'; poles = [[-1, 2]]; gain = 1", 4, "conjugate");
    assertRefuses("type = 'analog'; zeros = [0]; gain = 1; method = 'zoh'", 2, "needs poles");
    assertRefuses("type = 'peak'; frequency = 1; q = 2", 2, "needs gain_db");
    assertRefuses("type = 'lowpass'; frequency = 1", 2, "needs q");
    assertRefuses("type = 'allpass'; frequency = 1; q = 2; gain_db = 3", 6, "has no effect");
    assertRefuses(AVERAGE + "retune = 3", 6, "write it like");
    assertRefuses(AVERAGE + "retune = { from = 1, to = 2 }", 6, "add type");
    assertRefuses(AVERAGE + "retune = { form = 1, type = 'lowpass', to = 2 }", 6, "from");
    assertRefuses(AVERAGE + "retune = { from = 1, type = 'lowpass', to = 6 }", 6, "Nyquist");
  }
}
