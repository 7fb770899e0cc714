package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.Taps;
import java.util.List;

/** One sum and one rounding. The output's delay line is the next section's too. */
public final class DirectForm1 extends DirectForm {
  @Override
  public Signal build(SectionBuilder builder, List<Taps> coefficients, Signal input) {
    Signal y = builder.output();
    List<Addend> addends = numerator(builder, input, b(coefficients));
    addends.addAll(denominator(builder, y, a(coefficients)));
    addends.addAll(builder.guard(y));
    return builder.store(y, addends, errorFeedback(builder, a(coefficients)));
  }
}
