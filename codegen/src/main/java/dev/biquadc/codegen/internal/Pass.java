package dev.biquadc.codegen.internal;

import java.util.Comparator;
import java.util.List;

/** Steps that one loop takes a whole block through, with their states in registers. */
public record Pass(List<Step> steps) {
  public Step first() {
    return steps.get(0);
  }

  public Step last() {
    return steps.get(steps.size() - 1);
  }

  public List<Integer> delays() {
    return steps.stream().flatMap(step -> step.delays().stream()).distinct().sorted().toList();
  }

  public List<Integer> updates() {
    return steps.stream().flatMap(step -> step.updates().stream()).sorted().toList();
  }

  /** The delays of its output that it reads but the next pass stores, the oldest first. */
  public List<Integer> borrowed() {
    List<Integer> own = updates();
    return delays().stream()
        .filter(delay -> !own.contains(delay))
        .sorted(Comparator.reverseOrder())
        .toList();
  }
}
