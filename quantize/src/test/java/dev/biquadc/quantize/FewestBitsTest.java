package dev.biquadc.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.core.BandType;
import dev.biquadc.core.ByMask;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Cookbook;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.core.Mask;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Simulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FewestBitsTest {
  private static final Arithmetic MIN = Arithmetic.builder().coefficientBits(Width.MIN).build();

  private static Design mask(
      double rate, BandType type, Family family, String edges, double ripple, double attenuation) {
    double[] hz = Arrays.stream(edges.split(" ")).mapToDouble(Double::parseDouble).toArray();
    return Design.of(
        rate,
        ByMask.of(type, family)
            .passbandHz(Arrays.copyOf(hz, hz.length / 2))
            .stopbandHz(Arrays.copyOfRange(hz, hz.length / 2, hz.length))
            .rippleDb(ripple)
            .attenuationDb(attenuation));
  }

  private static Design voice() {
    return mask(16000, BandType.LOWPASS, Family.ELLIPTIC, "3400 4000", 0.5, 60);
  }

  /** Evaluates the reported integers on a dense grid, with none of the product's own checks. */
  private static void assertInsideMask(Design design, Verdict verdict, int bits) {
    assertThat(verdict.ok()).as("%s", verdict.findings()).isTrue();
    for (Mask.Band band : design.stages().get(0).mask().orElseThrow().bands()) {
      for (int k = 0; k <= 5000; k++) {
        double hz = band.lowHz() + (band.highHz() - band.lowHz()) * k / 5000;
        Complex w = new Complex(0, -2 * Math.PI * hz / design.sampleRateHz()).exp();
        double gain = 1;
        for (SectionReport s : verdict.sections()) {
          gain *=
              w.multiply(s.b().value(2)).add(s.b().value(1)).multiply(w).add(s.b().value(0)).abs();
          gain /= w.multiply(s.a().value(1)).add(s.a().value(0)).multiply(w).add(1).abs();
        }
        assertThat(gain).isBetween(band.minGain() * (1 - 1e-10), band.maxGain() * (1 + 1e-10));
      }
    }
    long limit = 1L << (bits - 1);
    assertThat(verdict.sections())
        .flatMap(s -> s.b().integers(), s -> s.a().integers())
        .allMatch(
            taps ->
                ((List<?>) taps).stream().allMatch(n -> (long) n >= -limit && (long) n < limit));
  }

  @ParameterizedTest
  @CsvSource({
    "16000, LOWPASS, ELLIPTIC, 3400 4000, 0.5, 60, 7",
    "48000, LOWPASS, ELLIPTIC, 2000 3000, 0.1, 80, 11",
    "8000, BANDPASS, ELLIPTIC, 300 3400 150 3700, 1, 40, 9",
    "1000, HIGHPASS, CHEBYSHEV1, 20 8, 0.5, 40, 10",
    "2, LOWPASS, BUTTERWORTH, 0.2 0.3, 1, 15, 5"
  })
  void masksNeedFewBitsAndKeepTheirZerosOnTheCircle(
      double rate,
      BandType type,
      Family family,
      String edges,
      double ripple,
      double attenuation,
      int bits) {
    Design design = mask(rate, type, family, edges, ripple, attenuation);
    Verdict verdict = Quantizer.quantize(design, MIN).verdict();
    assertInsideMask(design, verdict, bits);
    for (SectionReport section : verdict.sections()) {
      List<Long> b = section.b().integers();
      assertThat(Math.abs(b.get(b.get(2) == 0 ? 1 : 2))).isEqualTo(Math.abs(b.get(0)));
      assertThat(Math.abs(b.get(1))).isLessThanOrEqualTo(2 * Math.abs(b.get(0)));
      if (type == BandType.HIGHPASS) {
        assertThat(b.get(0) + b.get(1) + b.get(2)).isZero();
      }
    }
  }

  /** The word lengths that Garcia, Volkova, Kumm and others found by integer programming. */
  @ParameterizedTest
  @CsvSource({
    "0.3, 0.7, 0.10, 4",
    "0.3, 0.7, 0.07, 4",
    "0.3, 0.7, 0.05, 5",
    "0.3, 0.55, 0.10, 6",
    "0.4, 0.7, 0.10, 4",
    "0.5, 0.9, 0.10, 4"
  })
  void singleSectionsMatchIntegerProgramming(double pass, double stop, double d, int bits) {
    Design design =
        Design.of(
            2,
            ByMask.of(BandType.LOWPASS, Family.ELLIPTIC)
                .passbandHz(pass)
                .stopbandHz(stop)
                .passbandGain(1 - d, 1 + d)
                .stopbandGain(d));
    assertInsideMask(design, Quantizer.quantize(design, MIN).verdict(), bits);
  }

  @Test
  void theResultDoesNotDependOnTheCores() throws Exception {
    Arithmetic eight = Arithmetic.builder().coefficientBits(Width.of(8)).build();
    List<Datapath> results = new ArrayList<>();
    for (int cores : List.of(1, 5)) {
      ForkJoinPool pool = new ForkJoinPool(cores);
      results.add(pool.submit(() -> Quantizer.quantize(voice(), eight).datapath()).get());
      pool.shutdown();
    }
    assertThat(results.get(0)).isEqualTo(results.get(1));
  }

  @Test
  void oneBitOfStateLessThanTheFewestFails() {
    Arithmetic.Builder builder = Arithmetic.builder().coefficientBits(Width.of(16)).maxErrorLsb(1);
    Verdict fewest = Quantizer.quantize(voice(), builder.stateBits(Width.MIN).build()).verdict();
    assertThat(fewest.ok()).isTrue();
    Width less = Width.of(fewest.stateBits() - 1);
    assertThat(Quantizer.quantize(voice(), builder.stateBits(less).build()).verdict().findings())
        .anyMatch(f -> f.hint().contains("state_bits = " + fewest.stateBits()));
  }

  @Test
  void aWidthThatFailsNamesAWidthAndAnOrderThatPass() {
    Design design = mask(2, BandType.LOWPASS, Family.ELLIPTIC, "0.3 0.55", 1.75, 20.8);
    Arithmetic.Builder builder = Arithmetic.builder().coefficientBits(Width.of(4));
    String hint = Quantizer.quantize(design, builder.build()).verdict().findings().get(0).hint();
    Matcher fixes = Pattern.compile("coefficient_bits = (\\d+).*order = (\\d+)").matcher(hint);
    assertThat(fixes.find()).as(hint).isTrue();
    ByMask higher =
        ((ByMask) design.stages().get(0).specification()).order(Integer.parseInt(fixes.group(2)));
    assertInsideMask(
        design, Quantizer.quantize(Design.of(2, higher), builder.build()).verdict(), 4);
    int bits = Integer.parseInt(fixes.group(1));
    assertInsideMask(
        design,
        Quantizer.quantize(design, builder.coefficientBits(Width.of(bits)).build()).verdict(),
        bits);
  }

  @Test
  void pairingAndOrderLowerTheBound() {
    Design design =
        Design.of(
            48000,
            ByOrder.of(BandType.BANDPASS, Family.CHEBYSHEV1, 5).cutoffHz(500, 9000).rippleDb(1));
    Arithmetic.Builder builder =
        Arithmetic.builder()
            .stateBits(Width.of(24))
            .outputBits(32)
            .errorFeedback(0)
            .rounding(Arithmetic.Rounding.NEAREST);
    double searched =
        Quantizer.quantize(design, builder.build()).verdict().errorBoundLsb().orElseThrow();
    double given =
        Quantizer.quantize(design, builder.optimize(false).build())
            .verdict()
            .errorBoundLsb()
            .orElseThrow();
    assertThat(searched).isLessThan(given / 2);
  }

  /** With 14 fraction bits, 1 + a1 + a2 of this filter rounds to 0. */
  @Test
  void theSweepShowsWherePlainRoundingBreaks() {
    Design design =
        Design.of(48000, ByOrder.of(BandType.HIGHPASS, Family.BUTTERWORTH, 2).cutoffHz(25));
    List<SweepRow> rows = Quantizer.sweep(design, Arithmetic.defaults(), step -> {});
    assertThat(rows)
        .extracting(SweepRow::coefficientBits)
        .isEqualTo(IntStream.rangeClosed(2, 32).boxed().toList());
    assertThat(rows.get(16 - 2).plain().stable()).isFalse();
    assertThat(rows).allMatch(row -> row.searched().meetsSpec() || !row.plain().meetsSpec());
    SweepRow.Outcome widest = rows.get(30).plain();
    assertThat(widest.poleRadius())
        .isCloseTo(Math.exp(-2 * Math.PI * 25 / 48000 / Math.sqrt(2)), within(1e-8));
    assertThat(widest.frequencyShiftHz()).isBetween(1e-9, 0.01);
    // Plain rounding leaves 2^-30 of the numerator at DC, measured against a tenth of the peak.
    double leak = 0x1p-30 / Math.pow(2 * Math.PI * 25 / 48000, 2) / 0.1;
    assertThat(widest.marginDb().orElseThrow())
        .isCloseTo(0.1 - 20 * Math.log10(1 + leak), within(1e-4));
  }

  @ParameterizedTest
  @EnumSource(Arithmetic.Form.class)
  void everyFormAndStructureFollowsTheDesign(Arithmetic.Form form) {
    Design design =
        Design.of(
            1000,
            ByOrder.of(BandType.LOWPASS, Family.BUTTERWORTH, 5).cutoffHz(250),
            Cookbook.notch(60, 2));
    double[] step = design.cascade().stepResponse(200);
    for (Arithmetic.Structure structure : Arithmetic.Structure.values()) {
      QuantizedFilter filter =
          Quantizer.quantize(design, Arithmetic.builder().form(form).structure(structure).build());
      assertThat(filter.verdict().ok()).isTrue();
      assertThat(
              filter.verdict().findings().stream().anyMatch(f -> f.is(FindingCode.OTHER_STRUCTURE)))
          .isEqualTo(form == Arithmetic.Form.DIRECT && structure == Arithmetic.Structure.SVF);
      Simulator simulator = filter.simulator();
      for (double expected : step) {
        assertThat((double) simulator.step(10000)).isCloseTo(10000 * expected, within(1.0));
      }
    }
  }
}
