package dev.biquadc.quantize.internal.limitcycle;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Simulator;
import java.util.Arrays;
import java.util.List;

/** Follows every state in a box that is known to hold all the cycles of an unfed loop. */
final class StateEnumeration {
  private static final int OUTSIDE = -1;

  private final Simulator simulator;
  private final long silence;
  private final int[] delays;
  private final int[] sources;
  private final List<Range> box;

  /** The box has one range for each delay, and few enough states to number them with an int. */
  StateEnumeration(Datapath loop, List<Range> box) {
    this.box = box;
    simulator = Simulator.of(loop);
    silence = loop.input().offset();
    delays = loop.delays().stream().mapToInt(Integer::intValue).toArray();
    sources = Arrays.stream(delays).map(loop::source).toArray();
  }

  /** Whether zero state is the only cycle that stays in the box. */
  boolean holdsOnlyRest() {
    int rest = 0;
    int states = 1;
    for (Range side : box) {
      rest = rest * width(side) - (int) side.min();
      states *= width(side);
    }
    // Each state is marked by the first walk to meet it. A walk that meets its own mark has cycled.
    int[] walks = new int[states];
    walks[rest] = -1;
    for (int start = 0; start < states; start++) {
      int state = start;
      while (state != OUTSIDE && walks[state] == 0) {
        walks[state] = start + 1;
        state = next(state);
      }
      if (state != OUTSIDE && walks[state] == start + 1) {
        return false;
      }
    }
    return true;
  }

  private int next(int state) {
    int digits = state;
    for (int i = delays.length - 1; i >= 0; i--) {
      Range side = box.get(i);
      simulator.load(delays[i], side.min() + digits % width(side));
      digits /= width(side);
    }
    simulator.step(silence);
    int next = 0;
    for (int i = 0; i < delays.length; i++) {
      Range side = box.get(i);
      long value = simulator.value(sources[i]);
      if (!side.contains(value)) {
        return OUTSIDE;
      }
      next = next * width(side) + (int) (value - side.min());
    }
    return next;
  }

  private static int width(Range side) {
    return (int) (side.max() - side.min() + 1);
  }
}
