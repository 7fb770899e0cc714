package dev.biquadc.codegen.internal.jvm;

import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;

/** The phrases that the documentation of a method has, whether it takes samples or frames. */
record MethodDocs(Datapath datapath) {
  String inputRange() {
    if (datapath.isFloat()) {
      return "a finite value; full scale is 1";
    }
    Op.Input port = datapath.input();
    return (port.unsigned() ? "read as unsigned, " : "")
        + "from "
        + port.codes().min()
        + " to "
        + port.codes().max()
        + (port.bits() == Short.SIZE || port.bits() == Integer.SIZE
            ? ""
            : "; any other is clamped");
  }

  String outputRange() {
    if (datapath.isFloat()) {
      return datapath.node(datapath.outputNode()).op() instanceof Op.Clamp
          ? "the output, " + Captions.limits(datapath)
          : "the output, which is not clamped";
    }
    return "the output, "
        + (datapath.outputOffset() == 0 ? "" : "to be read as unsigned, ")
        + Captions.limits(datapath);
  }

  String primedIntegrator() {
    return datapath.integrator().isPresent()
        ? "\nThe integrator has no such state, and is set to 0; see {@link #preload}."
        : "";
  }

  String keptKnobs() {
    return datapath.knobs().isEmpty() ? "" : "\nThe knobs stay where they are.";
  }

  String overlap() {
    return JavaType.input(datapath) == JavaType.output(datapath)
        ? "\nThe arrays may be the same, and the ranges may overlap."
        : "";
  }
}
