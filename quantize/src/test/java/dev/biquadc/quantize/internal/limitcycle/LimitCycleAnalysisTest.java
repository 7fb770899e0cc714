package dev.biquadc.quantize.internal.limitcycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Design;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.Finding;
import dev.biquadc.quantize.LimitCycles;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.Width;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Rounder;
import dev.biquadc.quantize.datapath.Simulator;
import dev.biquadc.quantize.internal.analysis.Analysis;
import dev.biquadc.quantize.internal.analysis.Prover;
import dev.biquadc.quantize.internal.analysis.TransferNorms;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LimitCycleAnalysisTest {
  private static final double[] FIELD_CASE = {
    16 / 16384.0, 31 / 16384.0, 16 / 16384.0, 1, -31708 / 16384.0, 15387 / 16384.0
  };

  private record Checked(Datapath datapath, LimitCycles cycles) {
    /** Every witness in these tests is replayed here. */
    static Checked of(Datapath graph, double radius) {
      Analysis analysis =
          new Prover(2 * graph.sections(), radius, new TransferNorms()).analyse(graph);
      Checked checked =
          new Checked(analysis.datapath().orElseThrow(), LimitCycleAnalysis.of(analysis, radius));
      checked.cycles.witness().ifPresent(checked::replay);
      return checked;
    }

    static Checked of(Arithmetic.Builder arithmetic, double[]... rows) {
      QuantizedFilter filter =
          Quantizer.quantize(Design.of(48000, Coefficients.ofSections(rows)), arithmetic.build());
      double radius =
          filter.verdict().sections().stream().mapToDouble(s -> s.poleRadius()).max().orElseThrow();
      return of(filter.datapath(), radius);
    }

    Finding finding() {
      return LimitCycleAnalysis.findings(cycles, datapath.input()).get(0);
    }

    private void replay(LimitCycles.Witness witness) {
      Simulator simulator = Simulator.of(datapath);
      for (LimitCycles.Run run : witness.input()) {
        assertThat(datapath.input().codes().contains(run.code())).isTrue();
        play(simulator, run.code(), run.count());
      }
      long silence = datapath.input().offset();
      play(simulator, silence, witness.silence());
      long[] first = play(simulator, silence, witness.period());
      List<Long> state = datapath.delays().stream().map(simulator::value).toList();
      assertThat(play(simulator, silence, witness.period())).isEqualTo(first);
      assertThat(datapath.delays().stream().map(simulator::value).toList()).isEqualTo(state);
      assertThat(Arrays.stream(first).min()).hasValue(witness.min());
      assertThat(Arrays.stream(first).max()).hasValue(witness.max());
      assertThat(witness.amplitudeLsb()).isBetween(1L, cycles.boundLsb().orElse(Long.MAX_VALUE));
    }
  }

  private static long[] play(Simulator simulator, long code, int count) {
    long[] outputs = new long[count];
    Arrays.setAll(outputs, i -> simulator.step(code));
    return outputs;
  }

  private static Arithmetic.Builder plain(Arithmetic.Rounding rounding) {
    return Arithmetic.builder()
        .optimize(false)
        .structure(Arithmetic.Structure.DF1)
        .scaling(Arithmetic.Scaling.NONE)
        .rounding(rounding)
        .errorFeedback(0)
        .coefficientBits(Width.of(16))
        .stateBits(Width.of(16));
  }

  /** {@code y = limit(round(x + (w1 y[-1] + w2 y[-2]) / 16))}, all in one width. */
  private static Datapath section(int bits, int w1, int w2, Rounder rounder, boolean wraps) {
    int point = bits - 1;
    List<Op.Term> terms =
        List.of(new Op.Term(0, 1, 4), new Op.Term(1, w1, 0), new Op.Term(2, w2, 0));
    return new Datapath(
        List.of(
            node("x", 0, new Op.Input(bits, false), point),
            node("y1_z1", 1, new Op.Delay(5), point),
            node("y1_z2", 1, new Op.Delay(1), point),
            node("acc", 1, new Op.Sum(terms), point + 4),
            node("raw", 1, new Op.Round(3, 4, rounder), point),
            node("y1", 1, wraps ? new Op.Wrap(4, bits) : new Op.Clamp(4, bits), point),
            node("y", 2, new Op.Clamp(5, bits), point)),
        List.of());
  }

  private static Node node(String name, int section, Op op, int fractionBits) {
    return new Node(name, section, op, fractionBits, new Range(0, 0));
  }

  @Test
  void findsTheDeadBandOfAFlooredLowPass() {
    Checked checked = Checked.of(plain(Arithmetic.Rounding.FLOOR), FIELD_CASE);
    Simulator simulator = Simulator.of(checked.datapath());
    play(simulator, 10000, 500);
    assertThat(play(simulator, 0, 2000)).endsWith(-245, -245);

    // floor(y (1 - 63 / 16384)) = y holds down to -260.
    LimitCycles.Witness witness = checked.cycles().witness().orElseThrow();
    assertThat(witness.kind()).isEqualTo(LimitCycles.Kind.DEAD_BAND);
    assertThat(witness.min()).isBetween(-260L, -245L);
    assertThat(checked.finding().code()).isEqualTo("dead-band");
    assertThat(checked.finding().severity()).isEqualTo(Finding.Severity.WARNING);
  }

  @Test
  void silenceIsMidScaleForAnUnsignedInput() {
    Checked checked = Checked.of(plain(Arithmetic.Rounding.FLOOR).inputUnsigned(true), FIELD_CASE);
    assertThat(checked.finding().message()).contains("stick at -2").endsWith("samples of 32768");
  }

  @Test
  void theDefaultsComeToRest() {
    assertThat(Checked.of(Arithmetic.builder(), FIELD_CASE).cycles().absent()).isTrue();
  }

  /**
   * A first-order section that rounds to the nearest holds up to 0.5 / (1 - |a|). The bound allows
   * up to half an LSB more, for priming.
   */
  @ParameterizedTest
  @CsvSource({
    "-0.890625, 5, 4, 1, dead-band, WARNING",
    "0.890625, 4, 4, 2, limit-cycle, WARNING",
    "0.625, 1, 1, 2, limit-cycle, NOTE"
  })
  void firstOrderHoldsWhatTheoryPredicts(
      double a1, long bound, long amplitude, int period, String code, Finding.Severity severity) {
    double[] row = {0.0625, 0, 0, 1, a1, 0};
    Checked checked = Checked.of(plain(Arithmetic.Rounding.NEAREST), row);
    assertThat(checked.cycles().boundLsb()).hasValue(bound);
    assertThat(checked.cycles().witness().orElseThrow().amplitudeLsb()).isEqualTo(amplitude);
    assertThat(checked.cycles().witness().orElseThrow().period()).isEqualTo(period);
    assertThat(checked.finding().code()).isEqualTo(code);
    assertThat(checked.finding().severity()).isEqualTo(severity);
  }

  @Test
  void truncationTowardZeroSilencesACascadeThatCanClamp() {
    double[] first = {1, 0, 0, 1, -0.999, 0};
    double[] second = {1, 1, 0, 1, -0.5, 0.9};
    assertThat(Checked.of(plain(Arithmetic.Rounding.TOWARD_ZERO), first, second).cycles().absent())
        .isTrue();
  }

  @Test
  void wrappingOscillatesWhereClampingDoesNot() {
    double radius = Math.sqrt(13 / 16.0);
    Checked wrapping = Checked.of(section(16, 23, -13, Rounder.NEAREST, true), radius);
    assertThat(wrapping.cycles().boundLsb()).isEmpty();
    assertThat(wrapping.cycles().witness().orElseThrow().amplitudeLsb()).isGreaterThan(16384);
    assertThat(wrapping.finding().code()).isEqualTo("overflow-oscillation");
    assertThat(wrapping.finding().severity()).isEqualTo(Finding.Severity.ERROR);

    Checked clamping = Checked.of(section(16, 23, -13, Rounder.NEAREST, false), radius);
    assertThat(clamping.cycles().witness().orElseThrow().amplitudeLsb()).isLessThan(10);
  }

  /** Words of 4 bits leave so few states that the proof must be both sound and complete. */
  @ParameterizedTest
  @EnumSource(Rounder.class)
  void absenceAgreesWithTryingEveryState(Rounder rounder) {
    for (int w2 = -15; w2 <= 15; w2 += 2) {
      for (int w1 = w2 - 14; w1 <= 14 - w2; w1 += 2) {
        for (boolean wraps : List.of(false, true)) {
          Analysis analysis =
              new Prover(2, 1, new TransferNorms()).analyse(section(4, w1, w2, rounder, wraps));
          OptionalLong bound =
              new LimitCycleBound(analysis, analysis.datapath().orElseThrow()).outputBound();
          assertThat(bound.equals(OptionalLong.of(0)))
              .as("%d %d, wraps: %s", w1, w2, wraps)
              .isEqualTo(everyStateDies(w1, w2, rounder, wraps));
        }
      }
    }
  }

  private static boolean everyStateDies(int w1, int w2, Rounder rounder, boolean wraps) {
    for (int state = 0; state < 256; state++) {
      long y1 = state / 16 - 8;
      long y2 = state % 16 - 8;
      for (int step = 0; step < 256 && (y1 != 0 || y2 != 0); step++) {
        long raw = rounder.apply(w1 * y1 + w2 * y2, 4);
        y2 = y1;
        y1 = wraps ? ((raw + 8) & 15) - 8 : Math.max(-8, Math.min(7, raw));
      }
      if (y1 != 0 || y2 != 0) {
        return false;
      }
    }
    return true;
  }

  @Test
  void noSilenceEndsOutsideTheBound() {
    Random random = new Random(7);
    int absent = 0;
    int witnessed = 0;
    for (int trial = 0; trial < 120; trial++) {
      double[][] rows = new double[1 + random.nextInt(3)][];
      Arrays.setAll(rows, i -> randomRow(random));
      Arithmetic.Builder arithmetic =
          plain(Arithmetic.Rounding.values()[random.nextInt(5)])
              .structure(Arithmetic.Structure.values()[1 + random.nextInt(3)])
              .scaling(random.nextInt(4) == 0 ? Arithmetic.Scaling.NONE : Arithmetic.Scaling.L1)
              .errorFeedback(Math.max(0, random.nextInt(5) - 2))
              .inputUnsigned(random.nextBoolean())
              .outputBits(10 + random.nextInt(7))
              .stateBits(Width.of(12 + random.nextInt(8)));
      Checked checked = Checked.of(arithmetic, rows);
      absent += checked.cycles().absent() ? 1 : 0;
      witnessed += checked.cycles().witness().isPresent() ? 1 : 0;
      long bound = checked.cycles().boundLsb().orElse(Long.MAX_VALUE);
      Op.Input input = checked.datapath().input();
      Simulator simulator = Simulator.of(checked.datapath());
      for (int burst = 0; burst < 20; burst++) {
        simulator.prime(input.codes().min() + random.nextInt(1 << 16));
        play(simulator, input.codes().min() + random.nextInt(1 << 16), random.nextInt(20));
        play(simulator, input.offset(), 600);
        assertThat(
                Arrays.stream(play(simulator, input.offset(), 200)).map(Math::abs).max().orElse(0))
            .as("trial %d", trial)
            .isLessThanOrEqualTo(bound);
      }
    }
    assertThat(absent).isGreaterThan(15);
    assertThat(witnessed).isGreaterThan(15);
  }

  private static double[] randomRow(Random random) {
    double radius = 0.2 + 0.75 * random.nextDouble();
    double a1 = -2 * radius * Math.cos(0.1 + 2.9 * random.nextDouble());
    double gain = 1 - radius;
    return new double[] {
      gain, gain * (random.nextDouble() - 0.5), gain / 2, 1, a1, radius * radius
    };
  }
}
