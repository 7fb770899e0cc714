package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.Taps;
import java.util.ArrayList;
import java.util.List;

/** The poles first, then the zeros, on one delay line. */
public final class DirectForm2 extends DirectForm {
  @Override
  public Signal build(SectionBuilder builder, List<Taps> coefficients, Signal input) {
    Signal w = builder.state("w");
    List<Addend> addends = new ArrayList<>(List.of(Addend.of(input)));
    addends.addAll(denominator(builder, w, a(coefficients)));
    addends.addAll(builder.guard(w));
    builder.store(w, addends, errorFeedback(builder, a(coefficients)));
    return builder.store(builder.output(), numerator(builder, w, b(coefficients)), List.of());
  }
}
