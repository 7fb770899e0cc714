package dev.biquadc.quantize.internal.plan;

import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.internal.coefficients.Words;
import dev.biquadc.quantize.internal.machine.Core;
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
record Menu(List<Words> preferred, List<Words> reserve, List<List<Words>> ladders) {
  /** Leaves two bits of a 32-bit word, so that x + 2 x1 + x2 fits it too. */
  static final int USUAL_STATE_BITS = 30;

  static final int USUAL_COEFFICIENT_BITS = 32;

  /** Narrower states make room for finer coefficients, and wider ones lower the error. */
  private static final List<Integer> OTHER_STATE_BITS = List.of(27, 24, 21, 18, 34, 38, 42, 46);

  static Menu of(Arithmetic arithmetic) {
    OptionalInt coefficientBits = arithmetic.coefficientBits().pinned();
    OptionalInt stateBits = arithmetic.stateBits().pinned();
    boolean optimize = arithmetic.optimize();
    int coefficient = coefficientBits.orElse(USUAL_COEFFICIENT_BITS);
    int state = stateBits.orElse(USUAL_STATE_BITS);
    List<Words> preferred = new ArrayList<>();
    for (Words.Spread spread :
        optimize ? Words.Spread.values() : new Words.Spread[] {Words.Spread.FILL}) {
      // Past a shift of 30, an a1 near 2 would no longer fit a 32-bit multiplier.
      int sum = optimize && coefficient <= 32 ? Math.min(Words.WIDEST, state + 30) : Words.WIDEST;
      preferred.add(new Words(coefficient, state, sum, spread));
      if (optimize && state <= 24) {
        preferred.add(new Words(coefficient, state, 32, spread));
      }
    }
    List<Words> reserve = new ArrayList<>();
    for (int other : stateBits.isPresent() ? List.of(state) : OTHER_STATE_BITS) {
      int bits = coefficientBits.orElse(Arithmetic.MAX_BITS);
      reserve.add(new Words(bits, other, Words.WIDEST, Words.Spread.FIRST));
    }
    return new Menu(preferred, reserve, ladders(arithmetic));
  }

  /** A CPU without a long multiply gains from every bit less. */
  private static List<List<Words>> ladders(Arithmetic arithmetic) {
    Core core = Core.of(arithmetic.cpu());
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
    List<List<Words>> ladders = new ArrayList<>();
    for (int state : states) {
      for (Words.Spread spread : Words.Spread.values()) {
        ladders.add(
            IntStream.concat(
                    IntStream.of(32),
                    IntStream.of(14, 16, 18, 20, 22, 24)
                        .map(shift -> state + shift)
                        .filter(sum -> sum > 32 && sum <= Words.WIDEST))
                .filter(sum -> sum >= state + 8)
                .mapToObj(sum -> new Words(coefficient, state, sum, spread))
                .toList());
      }
    }
    return ladders;
  }

  /** Every width of state on the menu, in order. */
  List<Integer> stateBits() {
    return Stream.concat(preferred.stream(), reserve.stream())
        .map(Words::stateBits)
        .distinct()
        .toList();
  }
}
