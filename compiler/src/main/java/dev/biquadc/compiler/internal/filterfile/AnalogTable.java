package dev.biquadc.compiler.internal.filterfile;

import dev.biquadc.core.Analog;
import dev.biquadc.core.Method;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a [design] of type "analog". */
final class AnalogTable {
  static final Key<double[]> NUMERATOR =
      new Key<>("numerator", ValueType.NUMBERS, "the numerator of H(s), in falling powers of s");
  static final Key<double[]> DENOMINATOR =
      new Key<>(
          "denominator", ValueType.NUMBERS, "the denominator of H(s), in falling powers of s");
  static final Key<Double> PREWARP =
      new Key<>("prewarp", ValueType.FREQUENCY, "the frequency that the bilinear transform keeps");

  /** A stand-in that the designer rejects, so that it draws no conclusion from it. */
  private static final double[] NONE = {};

  private AnalogTable() {}

  static Analog read(TableReader table) {
    boolean byRoots =
        !table.has(NUMERATOR)
            && !table.has(DENOMINATOR)
            && Stream.of(CoefficientsTable.ZEROS, CoefficientsTable.POLES, CoefficientsTable.GAIN)
                .anyMatch(table::has);
    Analog analog =
        byRoots
            ? Analog.ofRoots(CoefficientsTable.roots(table))
            : Analog.ofPolynomials(
                table.require(NUMERATOR).orElse(NONE), table.require(DENOMINATOR).orElse(NONE));
    Optional<Method> method = table.get(DesignKeys.METHOD);
    if (method.isEmpty() && table.has(DesignKeys.METHOD)) {
      // Which options apply depends on the method.
      List.of(PREWARP, DesignKeys.SCALE, DesignKeys.DELAY).forEach(table::get);
      return analog.method(Method.BACKWARD);
    }
    Analog chosen = analog.method(method.orElse(Method.BILINEAR));
    return switch (method.orElse(Method.BILINEAR)) {
      case BILINEAR -> table.get(PREWARP).map(chosen::prewarpHz).orElse(chosen);
      case IMPULSE -> table.get(DesignKeys.SCALE).map(chosen::scale).orElse(chosen);
      case ZOH -> table.get(DesignKeys.DELAY).map(chosen::delaySamples).orElse(chosen);
      case BACKWARD, FORWARD, MATCHED -> chosen;
    };
  }
}
