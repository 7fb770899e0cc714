package dev.biquadc.codegen;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.Width;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Filters with wide samples or slow poles, as users have asked for them. */
final class WideCases {
  /** Each by a name that is an identifier. */
  static final Map<String, QuantizedFilter> ALL = all();

  private WideCases() {}

  private static Map<String, QuantizedFilter> all() {
    Map<String, QuantizedFilter> all = new LinkedHashMap<>();
    all.put(
        "eeg",
        Quantizer.quantize(
            Design.of(
                16_000,
                butterworth(BandType.HIGHPASS, 4, 0.05),
                Cookbook.notch(50, 30),
                Cookbook.notch(100, 30)),
            Arithmetic.builder().inputBits(24).cpu(Arithmetic.Cpu.CORTEX_M4).build()));
    all.put(
        "thermocouple",
        Quantizer.quantize(
            Design.of(10_000, butterworth(BandType.LOWPASS, 4, 0.01)), Arithmetic.defaults()));
    all.put(
        "lock_in",
        Quantizer.quantize(
            Design.of(125e6, butterworth(BandType.LOWPASS, 2, 10)),
            Arithmetic.builder().inputBits(14).build()));
    all.put(
        "delayed_parallel",
        Quantizer.quantize(
            Design.of(
                1000,
                Coefficients.ofSections(
                    new double[] {0, 0.5, 0, 1, 0, 0},
                    new double[] {
                      -0.2595624298551591, -0.37374971270664425, 0.15698116720051392, 1, -0.625, 0
                    },
                    new double[] {
                      0.12354902482786034,
                      0.07049831478805926,
                      0.03659778843095941,
                      1,
                      0.5706100463867188,
                      0.2962207794189453
                    })),
            Arithmetic.builder().form(Arithmetic.Form.PARALLEL).build()));
    all.put(
        "wide_state",
        Quantizer.quantize(
            Design.of(100, Cookbook.highpass(1.032, 5.31)),
            Arithmetic.builder()
                .stateBits(Width.of(41))
                .structure(Arithmetic.Structure.DF2)
                .scaling(Arithmetic.Scaling.L2)
                .build()));
    Design millionth = Design.of(1e6, butterworth(BandType.HIGHPASS, 4, 1));
    Arithmetic exact = Arithmetic.builder().inputBits(32).maxErrorLsb(1).build();
    all.put("millionth", Quantizer.quantize(millionth, exact));
    all.put(
        "millionth_df1",
        Quantizer.quantize(
            millionth, exact.toBuilder().structure(Arithmetic.Structure.DF1).build()));
    all.put(
        "millionth_svf",
        Quantizer.quantize(
            millionth,
            exact.toBuilder()
                .structure(Arithmetic.Structure.SVF)
                .coefficientBits(Width.of(64))
                .stateBits(Width.of(48))
                .errorFeedback(1)
                .build()));
    return Collections.unmodifiableMap(all);
  }

  private static ByOrder butterworth(BandType type, int order, double cutoffHz) {
    return ByOrder.of(type, Family.BUTTERWORTH, order).cutoffHz(cutoffHz);
  }
}
