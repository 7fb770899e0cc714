package dev.biquadc.quantize.datapath;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Quantizer;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The compiled simulator gives every node the interpreter's value. */
class BytecodeTest {
  private static Datapath datapath(int order, Arithmetic.Builder arithmetic) {
    Design design =
        Design.of(1000, ByOrder.of(BandType.LOWPASS, Family.BUTTERWORTH, order).cutoffHz(130));
    return Quantizer.quantize(design, arithmetic.optimize(false).build()).datapath();
  }

  static Stream<Datapath> datapaths() {
    return Stream.concat(
        Stream.of(Arithmetic.Rounding.values())
            .map(
                rounding ->
                    datapath(
                        3,
                        Arithmetic.builder()
                            .rounding(rounding)
                            .errorFeedback(2)
                            .scaling(Arithmetic.Scaling.NONE)
                            .inputBits(32))),
        Stream.of(
            datapath(4, Arithmetic.builder().format(Arithmetic.Format.CMSIS_Q31)),
            datapath(40, Arithmetic.builder())));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("datapaths")
  void equalsTheInterpreter(Datapath datapath) {
    List<Kernel> kernels = List.of(new Interpreter(datapath), Bytecode.compile(datapath));
    long[][] values = new long[2][datapath.nodes().size()];
    long[][] states = new long[2][datapath.nodes().size()];
    Random random = new Random(1);
    Range codes = datapath.input().codes();
    for (int n = 0; n < 500; n++) {
      long sample =
          n % 100 < 50
              ? random.nextLong(codes.min(), codes.max())
              : n % 100 < 75 ? codes.max() : codes.min();
      for (int k = 0; k < 2; k++) {
        values[k][0] = sample;
        kernels.get(k).step(values[k], states[k]);
      }
      assertThat(values[1]).isEqualTo(values[0]);
    }
  }

  @Test
  void theStateCarriesOverTheChange() {
    Datapath datapath = datapath(2, Arithmetic.builder());
    Simulator early = Simulator.of(datapath);
    for (int n = 0; n < Simulator.INTERPRETED_STEPS - 5; n++) {
      early.step(0);
    }
    Simulator fresh = Simulator.of(datapath);
    for (int n = 0; n < 10; n++) {
      assertThat(early.step(3000 * n)).isEqualTo(fresh.step(3000 * n));
    }
  }
}
