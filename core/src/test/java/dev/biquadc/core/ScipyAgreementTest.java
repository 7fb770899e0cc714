package dev.biquadc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.biquadc.core.internal.specification.BandTypes;
import dev.biquadc.core.internal.specification.Families;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** The designs that scipy-designs.py recorded. */
class ScipyAgreementTest {
  @ParameterizedTest
  @CsvFileSource(resources = "scipy-designs.csv")
  void theOrderIsNoHigherAndTheResponseIsTheSame(
      BandType type,
      Family family,
      @Nullable BesselNorm norm,
      int order,
      String edges,
      @Nullable String stopEdges,
      double rippleDb,
      double attenuationDb,
      @Nullable String probes) {
    Stage stage;
    if (stopEdges == null) {
      ByOrder wanted = ByOrder.of(type, family, order).cutoffHz(Measured.numbers(edges));
      wanted = Families.ripplesInPassband(family) ? wanted.rippleDb(rippleDb) : wanted;
      wanted = Families.ripplesInStopband(family) ? wanted.attenuationDb(attenuationDb) : wanted;
      stage = (norm == null ? wanted : wanted.norm(norm)).design(2);
    } else {
      stage =
          ByMask.of(type, family)
              .passbandHz(Measured.numbers(edges))
              .stopbandHz(Measured.numbers(stopEdges))
              .rippleDb(rippleDb)
              .attenuationDb(attenuationDb)
              .design(2);
      assertThat(Measured.roomDb(stage, 2)).isCloseTo(0, within(1e-7));
    }
    assertThat(stage.cascade().order()).isLessThanOrEqualTo(order * BandTypes.edges(type));
    double[] values = probes == null ? new double[0] : Measured.numbers(probes);
    for (int i = 0; i < values.length; i += 3) {
      Complex expected = new Complex(values[i + 1], values[i + 2]);
      Complex response = stage.cascade().response(Math.PI * values[i]);
      // The peak is 1, and deep in the stop band the two must agree in proportion too.
      double share = 1e-9 + rounding(stage.cascade(), Math.PI * values[i]);
      assertThat(response.subtract(expected).abs())
          .isLessThanOrEqualTo(Math.min(1e-8, share * expected.abs() + Double.MIN_NORMAL));
    }
  }

  /**
   * The share by which one rounding of each denominator moves the response. SciPy's values come
   * from roots, and are spared that. It decides one probe: at the lower edge of the elliptic
   * band-pass of order 13, whose poles are 7e-7 from the circle, the sections are 2.7e-9 from the
   * value to 60 digits, and SciPy 3e-10.
   */
  private static double rounding(Cascade cascade, double omega) {
    return cascade.sections().stream()
        .mapToDouble(s -> Math.ulp(1.0) * new Biquad(1, 0, 0, s.a1(), s.a2()).response(omega).abs())
        .sum();
  }
}
