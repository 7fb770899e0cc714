package dev.biquadc.codegen.internal;

import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import java.util.List;
import java.util.function.LongFunction;

/** Two limits as literals, and the code that keeps to them, which reads the same in C and Java. */
public record LimitText(String min, String max) {
  public static LimitText of(Range limits, LongFunction<String> literal) {
    return new LimitText(literal.apply(limits.min()), literal.apply(limits.max()));
  }

  /** A variable, clamped. A NaN passes, and a zero keeps its sign. */
  public String clamped(String value) {
    return value + " > " + max + " ? " + max + " : " + value + " < " + min + " ? " + min + " : "
        + value;
  }

  /** The lines that declare an {@link Op.AntiWindup}, with its very subtractions. */
  public List<String> antiWindup(String type, String name, String step, String level) {
    return List.of(
        type + " " + name + " = " + step + ";",
        "if (" + level + " > " + max + " && " + step + " > 0) {",
        "  " + type + " over = " + level + " - " + max + ";",
        "  " + name + " = over >= " + step + " ? 0 : " + step + " - over;",
        "} else if (" + level + " < " + min + " && " + step + " < 0) {",
        "  " + type + " under = " + level + " - " + min + ";",
        "  " + name + " = under <= " + step + " ? 0 : " + step + " - under;",
        "}");
  }
}
