package dev.biquadc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
      wanted = family.ripplesInPassband() ? wanted.rippleDb(rippleDb) : wanted;
      wanted = family.ripplesInStopband() ? wanted.attenuationDb(attenuationDb) : wanted;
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
    assertThat(stage.cascade().order()).isLessThanOrEqualTo(order * type.edges());
    double[] values = probes == null ? new double[0] : Measured.numbers(probes);
    for (int i = 0; i < values.length; i += 3) {
      Complex expected = new Complex(values[i + 1], values[i + 2]);
      Complex response = stage.cascade().response(Math.PI * values[i]);
      // The peak is 1, and deep in the stop band the two must agree in proportion too.
      assertThat(response.subtract(expected).abs())
          .isLessThanOrEqualTo(Math.min(1e-8, 1e-6 * expected.abs() + Double.MIN_NORMAL));
    }
  }
}
