package dev.biquadc.quantize;

import dev.biquadc.core.SpecificationException;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * How a filter is to be computed: the {@code [arithmetic]} table of a filter file. An enum constant
 * is spelled there in lower case, with a hyphen for the underscore.
 */
public final class Arithmetic {
  /** The widest coefficient or state that can be asked for. */
  public static final int MAX_BITS = 48;

  /** The kind of number. */
  public enum Format {
    FIXED
  }

  /** The cost model behind every choice that is left to the quantizer. */
  public enum Cpu {
    GENERIC,
    CORTEX_M0,
    CORTEX_M3,
    CORTEX_M4,
    RV32,
    AVR
  }

  /** How the sections are connected. */
  public enum Form {
    CASCADE,
    /** The sections of each design are added: partial fractions. */
    PARALLEL,
    /** Each design is one section of high order. */
    DIRECT
  }

  /** How one section is computed: direct form I, II or transposed II. */
  public enum Structure {
    AUTO,
    DF1,
    DF2,
    TDF2
  }

  /** The norm that places each binary point. Only {@code L1} rules overflow out. */
  public enum Scaling {
    L1,
    LINF,
    L2,
    NONE
  }

  /** How low bits are dropped. {@code NEAREST} takes ties upward. */
  public enum Rounding {
    AUTO,
    NEAREST,
    FLOOR,
    TOWARD_ZERO,
    EVEN
  }

  private final Builder values;

  private Arithmetic(Builder values) {
    this.values = values;
  }

  /** 16 bits in and out, within 1 LSB. */
  public static Arithmetic defaults() {
    return builder().build();
  }

  /** A builder that starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** A builder that starts from this arithmetic. */
  public Builder toBuilder() {
    return new Builder(values);
  }

  public Format format() {
    return values.format;
  }

  public int inputBits() {
    return values.inputBits;
  }

  public int outputBits() {
    return values.outputBits.orElse(values.inputBits);
  }

  /** Whether the input is offset binary, with mid-scale for zero. */
  public boolean inputUnsigned() {
    return values.inputUnsigned;
  }

  public Width coefficientBits() {
    return values.coefficientBits;
  }

  public Width stateBits() {
    return values.stateBits;
  }

  /** The limit on the error bound, as given or by default; empty if the bound is only reported. */
  public OptionalDouble maxErrorLsb() {
    boolean byDefault = outputBits() <= 16 && stateBits().pinned().isEmpty();
    return values.maxErrorLsb.isEmpty() && byDefault ? OptionalDouble.of(1) : values.maxErrorLsb;
  }

  /** How far the magnitude may stray from a design that has no mask. */
  public double maxDeviationDb() {
    return values.maxDeviationDb;
  }

  public Cpu cpu() {
    return values.cpu;
  }

  public Form form() {
    return values.form;
  }

  public Structure structure() {
    return values.structure;
  }

  public Scaling scaling() {
    return values.scaling;
  }

  public Rounding rounding() {
    return values.rounding;
  }

  /** The order of error feedback in every section; empty if the quantizer chooses. */
  public OptionalInt errorFeedback() {
    return values.errorFeedback;
  }

  /** False keeps the given sections, their order and their gains, and rounds plainly. */
  public boolean optimize() {
    return values.optimize;
  }

  /** Gathers the settings, one method a key; {@link #build} checks them. */
  public static final class Builder {
    private Format format = Format.FIXED;
    private int inputBits = 16;
    private OptionalInt outputBits = OptionalInt.empty();
    private boolean inputUnsigned;
    private Width coefficientBits = Width.AUTO;
    private Width stateBits = Width.AUTO;
    private OptionalDouble maxErrorLsb = OptionalDouble.empty();
    private double maxDeviationDb = 0.1;
    private Cpu cpu = Cpu.GENERIC;
    private Form form = Form.CASCADE;
    private Structure structure = Structure.AUTO;
    private Scaling scaling = Scaling.L1;
    private Rounding rounding = Rounding.AUTO;
    private OptionalInt errorFeedback = OptionalInt.empty();
    private boolean optimize = true;

    private Builder() {}

    private Builder(Builder other) {
      format = other.format;
      inputBits = other.inputBits;
      outputBits = other.outputBits;
      inputUnsigned = other.inputUnsigned;
      coefficientBits = other.coefficientBits;
      stateBits = other.stateBits;
      maxErrorLsb = other.maxErrorLsb;
      maxDeviationDb = other.maxDeviationDb;
      cpu = other.cpu;
      form = other.form;
      structure = other.structure;
      scaling = other.scaling;
      rounding = other.rounding;
      errorFeedback = other.errorFeedback;
      optimize = other.optimize;
    }

    public Builder format(Format value) {
      format = value;
      return this;
    }

    public Builder inputBits(int value) {
      inputBits = value;
      return this;
    }

    public Builder outputBits(int value) {
      outputBits = OptionalInt.of(value);
      return this;
    }

    public Builder inputUnsigned(boolean value) {
      inputUnsigned = value;
      return this;
    }

    public Builder coefficientBits(Width value) {
      coefficientBits = value;
      return this;
    }

    public Builder stateBits(Width value) {
      stateBits = value;
      return this;
    }

    public Builder maxErrorLsb(double value) {
      maxErrorLsb = OptionalDouble.of(value);
      return this;
    }

    public Builder maxDeviationDb(double value) {
      maxDeviationDb = value;
      return this;
    }

    public Builder cpu(Cpu value) {
      cpu = value;
      return this;
    }

    public Builder form(Form value) {
      form = value;
      return this;
    }

    public Builder structure(Structure value) {
      structure = value;
      return this;
    }

    public Builder scaling(Scaling value) {
      scaling = value;
      return this;
    }

    public Builder rounding(Rounding value) {
      rounding = value;
      return this;
    }

    public Builder errorFeedback(int order) {
      errorFeedback = OptionalInt.of(order);
      return this;
    }

    public Builder optimize(boolean value) {
      optimize = value;
      return this;
    }

    /**
     * The arithmetic as it is now set.
     *
     * @throws SpecificationException with every value that is out of range
     */
    public Arithmetic build() {
      ArithmeticProblems problems = new ArithmeticProblems();
      problems.range("input_bits", OptionalInt.of(inputBits), 2, 32);
      problems.range("output_bits", outputBits, 2, 32);
      problems.range("coefficient_bits", coefficientBits.pinned(), 2, MAX_BITS);
      problems.range("state_bits", stateBits.pinned(), 2, MAX_BITS);
      problems.range("error_feedback", errorFeedback, 0, 2);
      problems.positive("max_error_lsb", maxErrorLsb.orElse(1), "1");
      problems.positive("max_deviation_db", maxDeviationDb, "0.1");
      problems.raise();
      return new Arithmetic(new Builder(this));
    }
  }
}
