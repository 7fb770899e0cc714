package dev.biquadc.quantize.internal.structure;

import dev.biquadc.quantize.Taps;
import java.util.List;

/**
 * One way to compute a section. Nothing else knows what its coefficients mean: what it does is
 * derived from the nodes that it builds.
 */
public interface SectionStructure {
  /** Whether it can compute this section. Direct form I takes those that it cannot. */
  default boolean suits(RealSection section) {
    return true;
  }

  /** The coefficients' names, for the groups in order. */
  List<String> names(List<Taps> coefficients);

  /** The structure's own coefficients for a section, in groups that share a binary point. */
  List<Taps> quantize(RealSection section, CoefficientRounding rounding);

  /** Builds the nodes from such coefficients, and gives the section's output. */
  Signal build(SectionBuilder builder, List<Taps> coefficients, Signal input);
}
