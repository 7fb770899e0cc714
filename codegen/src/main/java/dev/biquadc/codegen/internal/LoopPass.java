package dev.biquadc.codegen.internal;

import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Segments that one loop takes a whole block through, with their states in registers. */
public record LoopPass(List<DatapathSegment> segments) {
  public DatapathSegment first() {
    return segments.get(0);
  }

  public DatapathSegment last() {
    return segments.get(segments.size() - 1);
  }

  public List<Integer> delays() {
    return segments.stream()
        .flatMap(segment -> segment.delays().stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** The words of the state that it reads: its delays, and the coefficients that knobs move. */
  public List<Integer> words() {
    Datapath datapath = first().datapath();
    return Stream.concat(
            delays().stream(),
            segments.stream()
                .flatMap(segment -> segment.evaluated().stream())
                .filter(node -> datapath.node(node).op() instanceof Op.Coefficient))
        .toList();
  }

  public List<Integer> updates() {
    return segments.stream().flatMap(segment -> segment.updates().stream()).sorted().toList();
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
