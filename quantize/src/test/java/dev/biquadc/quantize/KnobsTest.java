package dev.biquadc.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.core.BandType;
import dev.biquadc.core.Biquad;
import dev.biquadc.core.ByMask;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Cascade;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.core.Knob;
import dev.biquadc.core.Pid;
import dev.biquadc.core.Specification;
import dev.biquadc.core.Tuning;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Knobs;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Role;
import dev.biquadc.quantize.datapath.Simulator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class KnobsTest {
  private static final Knob CENTRE =
      Knob.of("centre", 80, 600, 520, Knob.Scale.LINEAR).startingAt(200);
  private static final Design NOTCH =
      Design.tunable(
          new Tuning(List.of(CENTRE), v -> Design.of(8000, Cookbook.notch(v.get(0), 3))));

  private static Design equalizer(int bands) {
    List<Knob> sliders =
        IntStream.range(0, bands)
            .mapToObj(
                i ->
                    Knob.of("band" + i, -12, 12, 24, Knob.Scale.LINEAR)
                        .startingAt(0)
                        .moving(List.of(i)))
            .toList();
    return Design.tunable(
        new Tuning(
            sliders,
            gains ->
                Design.of(
                    48000,
                    IntStream.range(0, bands)
                        .mapToObj(i -> Cookbook.peak(31.25 * (1 << i), 0.7, gains.get(i)))
                        .toArray(Specification[]::new))));
  }

  private static Design tunable(Function<List<Double>, Design> designer, Knob... knobs) {
    return Design.tunable(new Tuning(List.of(knobs), designer));
  }

  static Stream<Design> designs() {
    Knob cutoff = Knob.of("cutoff", 20, 3900, 40, Knob.Scale.LOG);
    return Stream.of(
        NOTCH,
        equalizer(2),
        tunable(
            v -> Design.of(8000, Cookbook.lowpass(v.get(0), v.get(1))),
            cutoff,
            Knob.of("q", List.of(0.2, 0.5, 2.0, 8.0))),
        tunable(
            v ->
                Design.of(
                    8000, ByOrder.of(BandType.HIGHPASS, Family.BUTTERWORTH, 3).cutoffHz(v.get(0))),
            Knob.of("cutoff", 20, 2000, 40, Knob.Scale.LOG)),
        tunable(
            v -> Design.of(48000, Cookbook.lowpass(v.get(0), v.get(1))),
            Knob.of("cutoff", 20, 20000, 127, Knob.Scale.LOG),
            Knob.of("q", 0.5, 10, 7, Knob.Scale.LOG)),
        tunable(
            v ->
                Design.of(
                    8000,
                    Cookbook.highpass(10, 0.7),
                    Cookbook.lowShelf(300, 0.7, v.get(0)),
                    Cookbook.notch(1000, 5)),
            Knob.of("bass", -9, 9, 18, Knob.Scale.LINEAR).moving(List.of(1))),
        tunable(
            v ->
                Design.of(
                    v.get(0),
                    ByMask.of(BandType.LOWPASS, Family.ELLIPTIC)
                        .passbandHz(1000)
                        .stopbandHz(3000)
                        .rippleDb(1)
                        .attenuationDb(35)),
            Knob.of("rate", List.of(44100.0, 48000.0, 96000.0))));
  }

  private static QuantizedFilter passing(Design design, Arithmetic.Builder arithmetic) {
    QuantizedFilter filter = Quantizer.quantize(design, arithmetic.build());
    assertThat(filter.verdict().ok()).as("%s", filter.verdict().findings()).isTrue();
    return filter;
  }

  /** The ends toggled at every short period, and random jumps. */
  private static List<IntUnaryOperator> schedules(Random random) {
    List<IntUnaryOperator> all = new ArrayList<>();
    for (int first : new int[] {1, 2, 3, 4, 6, 8, 13, 40}) {
      for (int second : new int[] {(first + 1) / 2, 2 * first}) {
        all.add(n -> n % (first + second) < first ? 0 : Integer.MAX_VALUE);
      }
    }
    all.add(n -> random.nextInt(600) >> random.nextInt(8));
    return all;
  }

  /** The graph in doubles with nothing rounded, at the positions that it is given. */
  private static final class Unrounded {
    private final Datapath graph;
    private double[] states;

    Unrounded(Datapath graph) {
      this.graph = graph;
      states = new double[graph.size()];
    }

    double[] values(long sample, Knobs knobs) {
      double[] v = new double[graph.size()];
      for (int i = 0; i < v.length; i++) {
        Op op = graph.node(i).op();
        for (Op.Term term : graph.terms(i)) {
          v[i] += v[term.source()] * term.factor();
        }
        v[i] +=
            op instanceof Op.Input
                ? sample
                : op instanceof Op.Delay
                    ? states[i]
                    : op instanceof Op.Coefficient c
                        ? knobs.value(c)
                        : op instanceof Op.Product p
                            ? v[p.coefficient()] * v[p.signal()]
                            : op instanceof Op.Round r
                                ? Math.scalb(v[r.source()], -r.shift())
                                : op instanceof Op.Clamp c
                                    ? Math.max(
                                        c.limits().min(), Math.min(c.limits().max(), v[c.source()]))
                                    : 0;
      }
      return v;
    }

    double step(long sample, Knobs knobs) {
      double[] v = values(sample, knobs);
      states = new double[v.length];
      graph.delays().forEach(delay -> states[delay] = v[graph.source(delay)]);
      return v[graph.outputNode()];
    }

    /** Greedy: the end of the input's range that leaves the states farthest out. */
    long worst(Knobs knobs) {
      Range codes = graph.input().codes();
      ToDoubleFunction<Long> energy =
          x -> {
            double[] v = values(x, knobs);
            return graph.delays().stream()
                .filter(d -> graph.node(d).role().kind() == Role.Kind.STATE)
                .mapToDouble(d -> Math.pow(graph.node(d).real(1) * v[graph.source(d)], 2))
                .sum();
          };
      return energy.applyAsDouble(codes.max()) > energy.applyAsDouble(codes.min())
          ? codes.max()
          : codes.min();
    }
  }

  /** The largest share of its range that a state reached. */
  private static double hostile(QuantizedFilter filter, int samples) {
    Datapath datapath = filter.datapath();
    Random random = new Random(6);
    double share = 0;
    for (IntUnaryOperator schedule : schedules(random)) {
      Simulator simulator = filter.simulator();
      Unrounded ideal = new Unrounded(datapath);
      Knobs knobs = datapath.knobs();
      for (int n = 0; n < samples; n++) {
        for (int knob = 0; knob < knobs.knobs().size(); knob++) {
          int position = schedule.applyAsInt(n + 3 * knob);
          knobs = knobs.turned(knob, position);
          simulator.turn(knob, position);
        }
        long x = n < 0.8 * samples ? ideal.worst(knobs) : random.nextInt(-999, 999);
        double error = Math.abs(simulator.step(x) - ideal.step(x, knobs));
        if (error > filter.verdict().errorBoundLsb().orElse(Double.MAX_VALUE)) {
          throw new AssertionError("an error of " + error + " at sample " + n);
        }
        for (int i = 0; i < datapath.size(); i++) {
          Node node = datapath.node(i);
          if (!node.isWide() && !node.range().contains(simulator.value(i))) {
            throw new AssertionError(simulator.value(i) + " at " + node);
          }
          share =
              Math.max(
                  share,
                  node.role().kind() == Role.Kind.STATE
                      ? (double) simulator.value(i) / node.range().max()
                      : 0);
        }
      }
    }
    return share;
  }

  @ParameterizedTest
  @MethodSource("designs")
  void noScheduleBreaksABound(Design design) {
    QuantizedFilter filter = passing(design, Arithmetic.builder());
    assertThat(filter.verdict().errorBoundLsb().orElseThrow()).isLessThanOrEqualTo(1);
    assertThat(hostile(filter, 600)).isGreaterThan(0.05);
  }

  /**
   * In narrow states the error inside outweighs the output's half LSB, so its bound is put to the
   * test.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void norDoesOneInNarrowStates(int errorFeedback) {
    hostile(
        passing(
            NOTCH,
            Arithmetic.builder()
                .stateBits(Width.of(18))
                .errorFeedback(errorFeedback)
                .rounding(Arithmetic.Rounding.FLOOR)),
        1500);
  }

  @Test
  void theSameSchedulesBlowUpDirectFormOne() {
    double most = 0;
    for (IntUnaryOperator schedule : schedules(new Random(6))) {
      List<Biquad> ends =
          Stream.of(80, 600)
              .map(hz -> Cookbook.notch(hz, 3).design(8000).cascade().sections().get(0))
              .toList();
      double[] y = {1, 0};
      for (int n = 0; n < 600; n++) {
        Biquad s = ends.get(Math.min(1, schedule.applyAsInt(n)));
        y = new double[] {-s.a1() * y[0] - s.a2() * y[1], y[0]};
      }
      most = Math.max(most, Math.abs(y[0]));
    }
    assertThat(most).isGreaterThan(1e15);
  }

  /** The cookbook's notch is |cos w - cos w0| / hypot(cos w - cos w0, sin w0 sin w / 2Q). */
  @ParameterizedTest
  @EnumSource(
      value = Arithmetic.Format.class,
      names = {"FIXED", "FLOAT32", "FLOAT64"})
  void everyPositionIsItsNotch(Arithmetic.Format format) {
    QuantizedFilter filter = passing(NOTCH, Arithmetic.builder().format(format));
    assertThat(filter.datapath().knobs().positions()).containsExactly(120);
    for (int position = 0; position <= 520; position++) {
      double centre = 2 * Math.PI * (80 + position) / 8000;
      Cascade realized = filter.realizedAt(List.of(position));
      for (double omega : new double[] {0, 0.9 * centre, centre, 1.02 * centre, 3}) {
        double off = Math.cos(omega) - Math.cos(centre);
        assertThat(realized.response(omega).abs())
            .isCloseTo(
                Math.abs(off) / Math.hypot(off, Math.sin(centre) * Math.sin(omega) / 6),
                within(1e-3));
      }
    }
  }

  @Test
  void aSettingThatMissesIsNamed() {
    Verdict verdict =
        Quantizer.quantize(NOTCH, Arithmetic.builder().coefficientBits(Width.of(8)).build())
            .verdict();
    assertThat(verdict.findings())
        .anyMatch(f -> f.is(FindingCode.DEVIATION) && f.message().startsWith("at centre = "));
  }

  @Test
  void tenSlidersHaveTenTablesAndAreClampedApart() {
    QuantizedFilter filter = passing(equalizer(10), Arithmetic.builder());
    assertThat(filter.datapath().knobs().tables())
        .hasSize(10)
        .allMatch(table -> table.rows().size() == 25);
    assertThat(filter.verdict().overflowFree()).isTrue();
    assertThat(filter.verdict().errorBoundLsb()).isEmpty();
    assertThat(filter.verdict().findings()).anyMatch(f -> f.is(FindingCode.HEADROOM));
    assertThat(filter.realizedAt(Collections.nCopies(10, 0)).sections().get(0).poles())
        .allMatch(pole -> pole.getImaginary() == 0);
    hostile(filter, 100);
    Simulator flat = filter.simulator();
    flat.prime(9000);
    assertThat(new Random(1).longs(500, -32768, 32768).allMatch(x -> flat.step(x) == x)).isTrue();
  }

  @Test
  void sectionsThatNoKnobMovesKeepTheirConstants() {
    Datapath datapath =
        passing(designs().skip(5).findFirst().orElseThrow(), Arithmetic.builder()).datapath();
    assertThat(datapath.all(Op.Product.class))
        .isNotEmpty()
        .allMatch(node -> datapath.node(node).section() == 2);
  }

  @Test
  void turningKiDoesNotBumpTheOutput() {
    Design pid =
        tunable(
            v -> Design.of(1000, Pid.of(v.get(0), v.get(1)).derivative(v.get(2), 200)),
            Knob.of("kp", 0.5, 2, 3, Knob.Scale.LINEAR),
            Knob.of("ki", 0, 100, 10, Knob.Scale.LINEAR),
            Knob.of("kd", List.of(0.0, 1e-3)));
    Simulator simulator = passing(pid, Arithmetic.builder()).simulator();
    simulator.turn(1, 5);
    // A hundred samples of 1000, at 50 / 1000 each.
    LongStream.range(0, 100).forEach(n -> simulator.step(1000));
    LongStream.range(0, 100).forEach(n -> simulator.step(0));
    for (int position : new int[] {10, 0, 3}) {
      simulator.turn(1, position);
      assertThat(simulator.step(0)).isEqualTo(5000);
    }
  }

  @Test
  void aRangeThatCannotBeBuiltIsRefusedWithItsValue() {
    Design pastNyquist =
        tunable(
            v -> Design.of(1000, Cookbook.notch(v.get(0), 3)),
            Knob.of("f", 100, 900, 8, Knob.Scale.LINEAR));
    assertThatThrownBy(() -> Quantizer.quantize(pastNyquist, Arithmetic.defaults()))
        .hasMessageContaining("at f = 500");
    Design steeper =
        tunable(
            v ->
                Design.of(
                    1000,
                    ByMask.of(BandType.LOWPASS, Family.BUTTERWORTH)
                        .passbandHz(100)
                        .stopbandHz(200)
                        .rippleDb(1)
                        .attenuationDb(v.get(0))),
            Knob.of("stop", 20, 60, 4, Knob.Scale.LINEAR));
    assertThatThrownBy(() -> Quantizer.quantize(steeper, Arithmetic.defaults()))
        .hasMessageContaining("at stop = 30, the order changes");
    Design huge =
        tunable(
            v -> Design.of(8000, Cookbook.notch(v.get(0), v.get(1))),
            CENTRE,
            Knob.of("q", 1, 9, 99, Knob.Scale.LOG));
    assertThatThrownBy(() -> Quantizer.quantize(huge, Arithmetic.defaults()))
        .hasMessageContaining("52100 settings");
    assertThatThrownBy(
            () ->
                Quantizer.quantize(
                    NOTCH, Arithmetic.builder().structure(Arithmetic.Structure.DF1).build()))
        .hasMessageContaining("cannot go with knobs");
  }
}
