package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.internal.Line;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Prime;
import java.util.List;

/** Turns the nodes of a datapath into C statements, one sample's worth. */
interface Statements {
  static Statements of(Datapath datapath) {
    return datapath.isFloat() ? new FloatStatements(datapath) : new IntegerStatements(datapath);
  }

  String inputType();

  String outputType();

  /** The declaration of a delay in the state. */
  Line field(Node delay);

  /** Declares the input node from the caller's sample. */
  void input(String sample, List<Line> lines);

  /** Declares a node as a constant of its own type. */
  void declare(int index, String expression, List<Line> lines);

  /** Evaluates a node that is neither the input nor a delay. */
  void evaluate(int index, List<Line> lines);

  /** What a delay holds next, as its field's type. */
  String next(Node delay);

  /** The last node, as the output's type. */
  String output();

  /** What priming gives a delay, once the input is declared. */
  String steady(Prime prime, List<Line> lines);
}
