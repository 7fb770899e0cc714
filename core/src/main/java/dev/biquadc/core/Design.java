package dev.biquadc.core;

import dev.biquadc.core.SpecificationException.Problem;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Designed filters in series, at one sample rate. */
public record Design(double sampleRateHz, List<Stage> stages) {

  public Design {
    stages = List.copyOf(stages);
    if (stages.isEmpty()) {
      throw new SpecificationException("design", "there is no design", "give at least one");
    }
  }

  /**
   * Designs each specification.
   *
   * @throws SpecificationException with the problems of all of them
   */
  public static Design of(double sampleRateHz, Specification... series) {
    List<Stage> stages = new ArrayList<>();
    Set<Problem> problems = new LinkedHashSet<>();
    for (Specification specification : series) {
      try {
        stages.add(specification.design(sampleRateHz));
      } catch (SpecificationException e) {
        problems.addAll(e.problems());
      }
    }
    if (!problems.isEmpty()) {
      throw new SpecificationException(List.copyOf(problems));
    }
    return new Design(sampleRateHz, stages);
  }

  /** The sections of every stage, stage after stage. */
  public Cascade cascade() {
    return new Cascade(
        stages.stream().flatMap(stage -> stage.cascade().sections().stream()).toList());
  }

  /** The roots of every stage, and the product of their gains. */
  public Zpk zpk() {
    return new Zpk(
        stages.stream().flatMap(stage -> stage.zpk().zeros().stream()).toList(),
        stages.stream().flatMap(stage -> stage.zpk().poles().stream()).toList(),
        cascade().zpk().gain());
  }

  /** The number of poles. */
  public int order() {
    return stages.stream().mapToInt(stage -> stage.zpk().poles().size()).sum();
  }
}
