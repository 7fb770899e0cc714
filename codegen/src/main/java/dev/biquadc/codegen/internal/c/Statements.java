package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Line;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Prime;
import dev.biquadc.quantize.spi.Processor;
import java.util.List;

/** Turns the nodes of a datapath into C statements, one sample's worth. */
interface Statements {
  static Statements of(Datapath datapath, Processor core, String filterName) {
    return datapath.isFloat()
        ? new FloatStatements(datapath, core)
        : new IntegerStatements(datapath, new Products(core, filterName));
  }

  String inputType();

  String outputType();

  /** The declaration of a delay in the state. */
  Line field(int delay);

  /** Declares the input node from the caller's sample. */
  void input(String sample, List<Line> lines);

  /** The type that a node is computed in. */
  String type(int index);

  /** Whether the output's type holds every value of a node. */
  boolean outputHolds(int index);

  /** Takes a node as declared already, under its own name. */
  void given(int index);

  /** Declares a delay from the place where it is kept. */
  void load(int index, String place, List<Line> lines);

  /** Evaluates a node that is neither the input nor a delay. */
  void evaluate(int index, List<Line> lines);

  /** What a delay holds next, as its field's type. */
  String next(Node delay);

  /** A node as its own type. */
  String result(int index);

  /** The last node, as the output's type. */
  String output();

  /** What priming gives a delay, once the input is declared. */
  String steady(Prime prime, List<Line> lines);
}
