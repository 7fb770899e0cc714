package dev.biquadc.quantize.datapath;

/**
 * What a node is for, so that nobody has to read that from its name. A delay has the role of the
 * node that it delays.
 *
 * @param signal the stored signal that it is, or helps to compute, such as {@code y2}; or empty
 * @param index of a state within its section, from 1; otherwise 0
 */
public record Role(Kind kind, String signal, int index) {
  /** A value on the way to another. */
  public static final Role INTERMEDIATE = of(Kind.INTERMEDIATE);

  /** The kinds of role. Later releases may add more. */
  public enum Kind {
    INPUT,
    OUTPUT,
    /** What a section, or a sum of parallel sections, passes on. */
    SECTION_OUTPUT,
    /** A signal that only its own section reads. */
    STATE,
    /** A signal's exact sum, before it is rounded. */
    ACCUMULATOR,
    /** What a signal's rounding dropped, kept for error feedback. */
    ROUNDING_ERROR,
    /** A controller's integrator, which never rounds. */
    INTEGRATOR,
    /** A coefficient that a knob moves. The signal is its name, such as {@code g}. */
    COEFFICIENT,
    /** A clamp between two sections that knobs move. */
    HEADROOM,
    DENORMAL_GUARD,
    INTERMEDIATE
  }

  public static Role of(Kind kind) {
    return new Role(kind, "", 0);
  }
}
