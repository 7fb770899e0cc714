package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.internal.coefficients.WordLengths;
import dev.biquadc.quantize.spi.Processor;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The word lengths to try for an arithmetic.
 *
 * @param preferred all are tried, and the cheapest that passes wins; on a tie, the first
 * @param reserve tried in order if none of those passes
 * @param ladders narrower words, which pay on this CPU; each from the cheapest up
 */
record WordLengthChoices(
    List<WordLengths> preferred, List<WordLengths> reserve, List<List<WordLengths>> ladders) {
  /** Leaves two bits of a 32-bit word, so that x + 2 x1 + x2 fits it too. */
  static final int USUAL_STATE_BITS = 30;

  static final int USUAL_COEFFICIENT_BITS = 32;

  /** Narrower states make room for finer coefficients, and wider ones lower the error. */
  private static final List<Integer> OTHER_STATE_BITS = List.of(27, 24, 21, 18, 34, 38, 42, 46);

  static WordLengthChoices of(Arithmetic arithmetic) {
    OptionalInt coefficientBits = arithmetic.coefficientBits().pinned();
    OptionalInt stateBits = arithmetic.stateBits().pinned();
    boolean optimize = arithmetic.optimize();
    int coefficient = coefficientBits.orElse(USUAL_COEFFICIENT_BITS);
    int state = stateBits.orElse(USUAL_STATE_BITS);
    List<WordLengths> preferred = new ArrayList<>();
    for (WordLengths.Spread spread :
        optimize
            ? WordLengths.Spread.values()
            : new WordLengths.Spread[] {WordLengths.Spread.FILL}) {
      // Past a shift of 30, an a1 near 2 would no longer fit a 32-bit multiplier.
      int sum =
          optimize && coefficient <= 32
              ? Math.min(WordLengths.WIDEST, state + 30)
              : WordLengths.WIDEST;
      preferred.add(new WordLengths(coefficient, state, sum, spread));
      if (optimize && state <= 24) {
        preferred.add(new WordLengths(coefficient, state, 32, spread));
      }
    }
    List<WordLengths> reserve = new ArrayList<>();
    for (int other : stateBits.isPresent() ? List.of(state) : OTHER_STATE_BITS) {
      int bits = coefficientBits.orElse(Arithmetic.MAX_BITS);
      reserve.add(new WordLengths(bits, other, WordLengths.WIDEST, WordLengths.Spread.FIRST));
    }
    return new WordLengthChoices(preferred, reserve, ladders(arithmetic));
  }

  /** A CPU without a long multiply gains from every bit less. */
  private static List<List<WordLengths>> ladders(Arithmetic arithmetic) {
    Processor core = Processor.of(arithmetic.cpu());
    if (!arithmetic.optimize() || !core.isNarrow()) {
      return List.of();
    }
    int coefficient = arithmetic.coefficientBits().pinned().orElse(USUAL_COEFFICIENT_BITS);
    OptionalInt pinned = arithmetic.stateBits().pinned();
    List<Integer> states =
        pinned.isPresent()
            ? List.of(pinned.getAsInt())
            : Stream.of(4, 6, 8, 10, 12)
                .map(more -> arithmetic.outputBits() + more)
                .filter(bits -> bits < USUAL_STATE_BITS)
                .toList();
    List<List<WordLengths>> ladders = new ArrayList<>();
    for (int state : states) {
      for (WordLengths.Spread spread : WordLengths.Spread.values()) {
        ladders.add(
            IntStream.concat(
                    IntStream.of(32),
                    IntStream.of(14, 16, 18, 20, 22, 24)
                        .map(shift -> state + shift)
                        .filter(sum -> sum > 32 && sum <= WordLengths.WIDEST))
                .filter(sum -> sum >= state + 8)
                .mapToObj(sum -> new WordLengths(coefficient, state, sum, spread))
                .toList());
      }
    }
    return ladders;
  }

  /** Every width of state on the choices, in order. */
  List<Integer> stateBits() {
    return Stream.concat(preferred.stream(), reserve.stream())
        .map(WordLengths::stateBits)
        .distinct()
        .toList();
  }
}
