package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Numbers;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import dev.biquadc.quantize.datapath.Rounder;
import dev.biquadc.quantize.internal.response.LinearModel;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.fraction.BigFraction;

/** The exact gain at DC from the input to every node, which is what priming loads. */
final class SteadyState {
  private final Datapath graph;
  private final List<BigFraction> gains;

  SteadyState(Datapath graph, LinearModel model) {
    this.graph = graph;
    gains = model.solve(BigFraction.ONE, LinearModel.Link::exactWeight);
  }

  /**
   * The multiplier has a few bits more than the input. The product stays within a long if that
   * costs a word of up to 32 bits only its last few.
   */
  private Prime prime(int delay) {
    BigFraction gain = integerGain(delay);
    int whole = gain.getNumerator().divide(gain.getDenominator()).abs().bitLength();
    int room = (whole + inputBits() <= 34 ? 62 - inputBits() : 63) - whole;
    // A gain that could take the result out of a long is cut. Only a state that clamps has one.
    long most = (1L << (Long.SIZE - inputBits())) - 1;
    if (gain.abs().compareTo(new BigFraction(most)) > 0) {
      return new Prime(delay, gain.getNumerator().signum() * most, 0, Rounder.NEAREST);
    }
    int shift = Math.min(inputBits() + 1, room);
    long multiplier =
        decimal(gain.multiply(BigInteger.ONE.shiftLeft(shift)), 0, RoundingMode.HALF_EVEN)
            .min(BigDecimal.valueOf(Long.MAX_VALUE))
            .max(BigDecimal.valueOf(-Long.MAX_VALUE))
            .longValueExact();
    int spare = Math.min(shift, Long.numberOfTrailingZeros(multiplier));
    // A narrowed input is primed as it is computed, so that it stays in its word.
    Rounder rounder =
        graph.node(graph.origin(delay)).op() instanceof Op.Round round
                && round.source() == graph.inputNode()
            ? round.rounder()
            : Rounder.NEAREST;
    return new Prime(delay, multiplier >> spare, shift - spare, rounder);
  }

  /** The size of a node's gain. */
  double size(int node) {
    return gains.get(node).abs().doubleValue();
  }

  /** One for each delay. */
  List<Prime> primes() {
    return graph.delays().stream().map(this::prime).toList();
  }

  /** One for each delay, with the gain as a floating-point number. */
  List<Prime> primes(Numbers numbers) {
    List<Prime> primes = new ArrayList<>();
    for (int node = 0; node < graph.size(); node++) {
      if (graph.node(node).isDelay()) {
        BigFraction exact = integerGain(node);
        double gain =
            numbers.round(
                new BigDecimal(exact.getNumerator())
                    .divide(new BigDecimal(exact.getDenominator()), MathContext.DECIMAL128)
                    .doubleValue());
        int shift = 52 - Math.getExponent(gain);
        primes.add(
            new Prime(
                node,
                Double.isFinite(gain) ? (long) Math.scalb(gain, shift) : 0,
                shift,
                Rounder.EVEN));
      }
    }
    return primes;
  }

  /** For each delayed node that is not primed exactly, how far off its past can be. */
  Map<Integer, Double> errors() {
    Map<Integer, Double> errors = new TreeMap<>();
    primes().forEach(prime -> errors.put(graph.origin(prime.delay()), error(prime)));
    errors.values().removeIf(error -> error == 0);
    return errors;
  }

  /** How far a primed delay can be from its steady state, as a share of full scale. */
  private double error(Prime prime) {
    BigFraction used =
        new BigFraction(
            BigInteger.valueOf(prime.multiplier()), BigInteger.ONE.shiftLeft(prime.shift()));
    BigFraction miss = integerGain(prime.delay()).subtract(used).abs();
    double perInput = decimal(miss, 30, RoundingMode.UP).doubleValue();
    double lsb =
        Math.scalb(perInput, inputBits() - 1)
            + (prime.shift() == 0 ? 0 : prime.rounder() == Rounder.NEAREST ? 0.5 : 1);
    return Math.scalb(lsb, -graph.node(prime.delay()).fractionBits());
  }

  private BigFraction integerGain(int delay) {
    int scale = graph.node(delay).fractionBits() - graph.node(graph.inputNode()).fractionBits();
    return gains.get(graph.origin(delay)).multiply(BigFraction.TWO.pow(scale));
  }

  private static BigDecimal decimal(BigFraction value, int places, RoundingMode mode) {
    return new BigDecimal(value.getNumerator())
        .divide(new BigDecimal(value.getDenominator()), places, mode);
  }

  private int inputBits() {
    return graph.input().bits();
  }
}
