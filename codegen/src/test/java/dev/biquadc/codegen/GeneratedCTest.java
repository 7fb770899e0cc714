package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.core.Design;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.Verdict;
import dev.biquadc.testkit.HostedC;
import java.io.IOException;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class GeneratedCTest extends TargetProperties {
  @Property(tries = 40, seed = "2")
  void defaultArithmeticKeepsThePromise(@ForAll Design design) throws IOException {
    QuantizedFilter filter = Quantizer.quantize(design, Arithmetic.defaults());
    Verdict verdict = filter.verdict();
    assertThat(verdict.ok()).as("%s", verdict.findings()).isTrue();
    assertThat(verdict.errorBoundLsb().orElseThrow()).isLessThanOrEqualTo(1);

    Trial trial = Trial.of(filter, 1500);
    assertThat(trial.largestError(runEveryWay(trial, folder)))
        .isLessThanOrEqualTo(verdict.errorBoundLsb().orElseThrow());
  }

  @Property(tries = 80, seed = "5")
  void anyArithmeticEqualsTheSimulator(@ForAll Design design, @ForAll Arithmetic arithmetic)
      throws IOException {
    runEveryWay(Trial.of(Quantizer.quantize(design, arithmetic), 300), folder);
  }

  /** By step from silence, which it returns, and by process after priming. */
  static long[] runEveryWay(Trial trial, Path folder) throws IOException {
    trial.write(folder, CodeOptions.named("f"));
    HostedC program = HostedC.build(folder, "f");
    long[] stepped = program.run(trial.input(), 0, false);
    assertThat(stepped).isEqualTo(trial.simulated(false));
    assertThat(program.run(trial.input(), 77, true)).isEqualTo(trial.simulated(true));
    return stepped;
  }
}
