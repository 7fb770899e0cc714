package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.CodeOptions;
import dev.biquadc.codegen.GeneratedFile;
import dev.biquadc.codegen.Target;
import dev.biquadc.codegen.internal.Banner;
import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.codegen.internal.Line;
import dev.biquadc.codegen.internal.Names;
import dev.biquadc.codegen.internal.Schedule;
import dev.biquadc.codegen.internal.Templates;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Prime;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.quantize.datapath.Rounder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Prints a datapath as a C header and source file. */
public final class CPrinter {
  /** A header of one of these names would hide the system's. */
  private static final Pattern SYSTEM_HEADER =
      Pattern.compile(
          "(?i)std[a-z]+|assert|complex|ctype|errno|features|fenv|float|inttypes|limits|locale|math"
              + "|newlib|setjmp|signal|strings?|time|unistd|arm_[a-z_]+");

  private final QuantizedFilter filter;
  private final Datapath datapath;

  private CPrinter(QuantizedFilter filter) {
    this.filter = filter;
    datapath = filter.datapath();
  }

  public static List<GeneratedFile> print(
      QuantizedFilter filter, CodeOptions options, Templates templates) {
    String name = Names.identifier(options.name(), SYSTEM_HEADER.asMatchPredicate());
    CPrinter printer = new CPrinter(filter);
    Map<String, Object> model = new HashMap<>();
    model.put("name", name);
    model.put(
        "banner",
        Banner.lines(
            filter,
            options,
            Target.C,
            List.of(
                "the state was set by " + name + "_init or " + name + "_prime, and by nothing else",
                "the compiler shifts and converts signed integers as two's complement; "
                    + name
                    + ".c does not compile otherwise")));
    model.put("inputType", CType.input(filter.datapath().input()).toString());
    model.put("outputType", printer.outputType().toString());
    model.put("fields", Line.model(printer.fields()));
    model.put("init", Line.model(printer.init()));
    model.put("prime", Line.model(printer.prime()));
    model.put("step", printer.step());
    String code = model.toString();
    model.put(
        "shifts", Stream.of(32, 64).filter(bits -> code.contains("SHL" + bits + "(")).toList());
    return List.of(
        new GeneratedFile(name + ".h", templates.render("filter.h.ftl", model)),
        new GeneratedFile(name + ".c", templates.render("filter.c.ftl", model)));
  }

  private CType outputType() {
    return CType.stored(Range.signed(datapath.output().bits()));
  }

  private List<Line> fields() {
    return datapath.delays().stream()
        .map(datapath::node)
        .map(
            node ->
                new Line(
                    CType.stored(node.range()) + " " + node.name() + ";", Captions.range(node)))
        .toList();
  }

  private List<Line> init() {
    return datapath.delays().stream()
        .map(delay -> Line.of("state->" + datapath.node(delay).name() + " = 0;"))
        .toList();
  }

  private List<Line> prime() {
    List<Line> lines = new ArrayList<>();
    Statements statements = new Statements(datapath);
    if (datapath.primes().stream().allMatch(prime -> prime.multiplier() == 0)) {
      lines.add(Line.of("(void)sample;"));
    } else {
      statements.input("sample", lines);
    }
    for (Prime prime : datapath.primes()) {
      Node delay = datapath.node(prime.delay());
      Node source = datapath.node(((Op.Delay) delay.op()).source());
      String value =
          source.op() instanceof Op.Delay
              ? "state->" + source.name()
              : prime.multiplier() == 0 ? "0" : steady(prime, statements.value(0), lines);
      lines.add(Line.of("state->" + delay.name() + " = " + value + ";"));
    }
    return lines;
  }

  private String steady(Prime prime, Value input, List<Line> lines) {
    Node delay = datapath.node(prime.delay());
    CType field = CType.stored(delay.range());
    int zeros = Long.numberOfTrailingZeros(prime.multiplier());
    Value value = input;
    if (prime.multiplier() != 1) {
      Range product = new Prime(0, prime.multiplier(), 0, Rounder.FLOOR).over(input.range());
      Accumulation.Product term =
          new Accumulation.Product(input, prime.multiplier() >> zeros, zeros, "");
      value = new Accumulation(List.of(term), product, 0).emit(delay.name() + "_dc", lines);
    }
    if (prime.shift() > 0) {
      Range range = prime.over(input.range());
      CType type = CType.signed(range);
      String rounded = Statements.round(value, prime.shift(), prime.rounder(), type);
      lines.add(Line.of("const " + type + " " + delay.name() + " = " + rounded + ";"));
      value = new Value(delay.name(), type, range);
    }
    return delay.range().contains(value.range())
        ? value.as(field)
        : field.cast(value.type(), Statements.clamp(value, delay.range()));
  }

  private List<Map<String, Object>> step() {
    Statements statements = new Statements(datapath);
    List<Map<String, Object>> blocks = new ArrayList<>();
    for (Schedule.Block block : Schedule.of(datapath)) {
      List<Line> lines = new ArrayList<>();
      for (int index : block.nodes()) {
        Node node = datapath.node(index);
        if (index == 0) {
          statements.input("sample", lines);
        } else if (node.op() instanceof Op.Delay) {
          statements.declare(index, "state->" + node.name(), lines);
        } else {
          statements.evaluate(index, lines);
        }
      }
      for (int index : block.updates()) {
        Node delay = datapath.node(index);
        Value source = statements.value(((Op.Delay) delay.op()).source());
        lines.add(
            Line.of(
                "state->" + delay.name() + " = " + source.as(CType.stored(delay.range())) + ";"));
      }
      if (block.section() > datapath.sections()) {
        lines.add(
            Line.of(
                "return " + statements.value(datapath.nodes().size() - 1).as(outputType()) + ";"));
      }
      blocks.add(
          Map.of("title", Captions.section(filter, block.section()), "lines", Line.model(lines)));
    }
    return blocks;
  }
}
