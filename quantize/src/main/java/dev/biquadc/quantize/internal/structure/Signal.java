package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.datapath.Role;
import java.util.ArrayList;
import java.util.List;

/** A value in a graph that is being built, with one delay line that all of its readers share. */
public final class Signal {
  final Role role;
  final String name;
  final int section;
  final int fractionBits;

  /** The most bits that it is meant to take. */
  final int bits;

  /** Its delays so far, the shortest first. */
  final List<Signal> line = new ArrayList<>();

  /** Its place in the graph; negative until it has one, since a loop reads its delays first. */
  int node = -1;

  /** A value on the way to another. */
  Signal(String name, int section, int fractionBits, int bits) {
    this(name, Role.INTERMEDIATE, section, fractionBits, bits);
  }

  Signal(String name, Role role, int section, int fractionBits, int bits) {
    this.role = role;
    this.name = name;
    this.section = section;
    this.fractionBits = fractionBits;
    this.bits = bits;
  }
}
