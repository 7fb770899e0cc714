package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.Verdict;
import dev.biquadc.testkit.HostedC;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.assertj.core.util.Files;

class GeneratedCTest {
  private Path folder;

  @BeforeProperty
  void makeFolder() {
    folder = Files.newTemporaryFolder().toPath();
  }

  @AfterProperty
  void removeFolder() {
    Files.delete(folder.toFile());
  }

  @Property(tries = 40, seed = "2", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
  void defaultArithmeticKeepsThePromise(@ForAll long seed) throws IOException {
    QuantizedFilter filter =
        Quantizer.quantize(RandomFilters.design(new Random(seed)), Arithmetic.defaults());
    Verdict verdict = filter.verdict();
    assertThat(verdict.ok()).as("%s", verdict.findings()).isTrue();
    assertThat(verdict.errorBoundLsb().orElseThrow()).isLessThanOrEqualTo(1);

    Trial trial = Trial.of(filter, 1500);
    assertThat(trial.largestError(runEveryWay(trial)))
        .isLessThanOrEqualTo(verdict.errorBoundLsb().orElseThrow());
  }

  @Property(tries = 80, seed = "5", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
  void anyArithmeticEqualsTheSimulator(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    runEveryWay(
        Trial.of(
            Quantizer.quantize(RandomFilters.design(random), RandomFilters.arithmetic(random)),
            300));
  }

  private long[] runEveryWay(Trial trial) throws IOException {
    trial.write(folder, CodeOptions.named("f"));
    HostedC program = HostedC.build(folder, "f");
    long[] stepped = program.run(trial.input(), 0, false);
    assertThat(stepped).isEqualTo(trial.simulated(false));
    assertThat(program.run(trial.input(), 77, true)).isEqualTo(trial.simulated(true));
    return stepped;
  }
}
