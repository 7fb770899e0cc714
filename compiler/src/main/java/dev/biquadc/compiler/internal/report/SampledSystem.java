package dev.biquadc.compiler.internal.report;

import dev.biquadc.core.Biquad;
import dev.biquadc.core.Cascade;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.FloatSimulator;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Simulator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A controller or a plant that is being run, in shares of full scale.
 *
 * @param advance takes a sample, and gives the output
 * @param undo returns to the state before the last step
 */
record SampledSystem(DoubleUnaryOperator advance, Runnable undo) {
  /** The bit-exact simulator. The input is rounded to a code, and clamped. */
  static SampledSystem of(QuantizedFilter filter) {
    Datapath datapath = filter.datapath();
    List<Integer> delays = datapath.delays();
    if (datapath.isFloat()) {
      FloatSimulator simulator = filter.floatSimulator();
      return new SampledSystem(
          simulator::step,
          () -> delays.forEach(delay -> simulator.load(delay, simulator.value(delay))));
    }
    Simulator simulator = filter.simulator();
    Op.Input input = datapath.input();
    return new SampledSystem(
        share -> {
          long code = Math.round(Math.scalb(Math.max(-1, Math.min(1, share)), input.bits() - 1));
          long output = simulator.step(code + input.offset()) - datapath.outputOffset();
          return Math.scalb((double) output, 1 - datapath.output().bits());
        },
        () -> delays.forEach(delay -> simulator.load(delay, simulator.value(delay))));
  }

  /** In double precision, with no limits. */
  static SampledSystem of(Cascade cascade) {
    List<Biquad> sections = cascade.sections();
    double[] state = new double[2 * sections.size()];
    double[] before = state.clone();
    return new SampledSystem(
        sample -> {
          System.arraycopy(state, 0, before, 0, state.length);
          double x = sample;
          for (int i = 0; i < sections.size(); i++) {
            Biquad s = sections.get(i);
            double y = s.b0() * x + before[2 * i];
            state[2 * i] = s.b1() * x - s.a1() * y + before[2 * i + 1];
            state[2 * i + 1] = s.b2() * x - s.a2() * y;
            x = y;
          }
          return x;
        },
        () -> System.arraycopy(before, 0, state, 0, state.length));
  }

  double step(double sample) {
    return advance.applyAsDouble(sample);
  }

  /** The output that a step would give. */
  double peek(double sample) {
    double output = step(sample);
    undo.run();
    return output;
  }
}
