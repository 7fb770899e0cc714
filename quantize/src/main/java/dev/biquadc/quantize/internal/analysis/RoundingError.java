package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.datapath.Op;

/**
 * The statistics of one rounding, in units of its result's last place, when the dropped bits are
 * evenly spread.
 */
record RoundingError(double mean, double variance) {
  static RoundingError of(Op.Round round) {
    double step = Math.scalb(1.0, -round.shift());
    double even = (1 - step * step) / 12;
    return switch (round.rounder()) {
      case FLOOR -> new RoundingError(-(1 - step) / 2, even);
      case NEAREST -> new RoundingError(step / 2, even);
      case EVEN -> new RoundingError(0, even + step * step / 4);
      // The bias of truncation takes the sign of the signal, and so counts as noise.
      case TOWARD_ZERO -> new RoundingError(0, even + (1 - step) * (1 - step) / 4);
    };
  }
}
