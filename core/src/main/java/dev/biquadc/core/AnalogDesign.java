package dev.biquadc.core;

import java.util.List;
import java.util.Optional;

/**
 * The analog filter that a specification leads to.
 *
 * @param orderEstimate present for a design by mask
 * @param notes what the designer decided that the specification did not ask for
 */
public record AnalogDesign(
    Specification specification,
    AnalogFilter filter,
    Optional<OrderEstimate> orderEstimate,
    List<String> notes) {
  public AnalogDesign {
    notes = List.copyOf(notes);
  }
}
