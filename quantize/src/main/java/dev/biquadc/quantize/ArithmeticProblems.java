package dev.biquadc.quantize;

import dev.biquadc.core.SpecificationException;
import dev.biquadc.core.SpecificationException.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** Gathers what is wrong with an {@link Arithmetic}, so that all of it is told at once. */
final class ArithmeticProblems {
  private final List<Problem> problems = new ArrayList<>();

  void range(String key, OptionalInt value, int least, int most) {
    if (value.isPresent() && (value.getAsInt() < least || value.getAsInt() > most)) {
      add(
          key,
          key + " = " + value.getAsInt() + " is out of range",
          "give a number from " + least + " to " + most);
    }
  }

  void positive(String key, double value, String example) {
    if (!(value > 0 && Double.isFinite(value))) {
      add(key, key + " = " + value + " is not a positive number", "try " + key + " = " + example);
    }
  }

  void add(String key, String message, String hint) {
    problems.add(new Problem(key, message, hint));
  }

  void raise() {
    if (!problems.isEmpty()) {
      throw new SpecificationException(problems);
    }
  }
}
