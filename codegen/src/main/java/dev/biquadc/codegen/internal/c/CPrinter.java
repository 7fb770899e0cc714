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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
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
    Statements types = Statements.of(filter.datapath());
    Map<String, Object> model = new HashMap<>();
    model.put("name", name);
    model.put("macro", name.toUpperCase(Locale.ROOT));
    model.put("banner", Banner.lines(filter, options, Target.C, printer.assumed(name)));
    model.put("inputType", types.inputType());
    model.put("outputType", types.outputType());
    model.put("floating", filter.datapath().isFloat());
    boolean cmsis = filter.arithmetic().format().isCmsis();
    if (cmsis) {
      CmsisTable table = new CmsisTable(filter);
      model.put("cmsis", table.model());
      model.put("prime", Line.model(Priming.lines(filter.datapath(), table::places)));
    } else {
      printer.functions(model, types);
    }
    String code = model.toString();
    model.put(
        "shifts", Stream.of(32, 64).filter(bits -> code.contains("SHL" + bits + "(")).toList());
    List<GeneratedFile> files = new ArrayList<>();
    files.add(new GeneratedFile(name + ".h", templates.render("filter.h.ftl", model)));
    files.add(
        new GeneratedFile(
            name + ".c", templates.render(cmsis ? "cmsis.c.ftl" : "filter.c.ftl", model)));
    if (options.selftest()) {
      model.put("selftest", CSelftest.model(filter));
      files.add(new GeneratedFile(name + "_selftest.c", templates.render("selftest.c.ftl", model)));
    }
    return files;
  }

  private List<String> assumed(String name) {
    return List.of(
        "the state was set by " + name + "_init or " + name + "_prime, and by nothing else",
        datapath.isFloat()
            ? "for the simulator's very bits, IEEE 754 arithmetic as written: no -ffast-math"
                + (filter.arithmetic().format().isCmsis()
                    ? ", and CMSIS-DSP compiled with -ffp-contract=off"
                    : "")
            : "the compiler shifts and converts signed integers as two's complement; "
                + name
                + ".c does not compile otherwise");
  }

  private void functions(Map<String, Object> model, Statements types) {
    List<Node> delays = datapath.delays().stream().map(datapath::node).toList();
    model.put("fields", Line.model(delays.stream().map(types::field).toList()));
    model.put(
        "init", Line.model(delays.stream().map(delay -> Line.of(place(delay) + " = 0;")).toList()));
    model.put("prime", Line.model(Priming.lines(datapath, delay -> List.of(place(delay)))));
    model.put("step", step());
  }

  private static String place(Node delay) {
    return "state->" + delay.name();
  }

  private List<Map<String, Object>> step() {
    Statements statements = Statements.of(datapath);
    List<Map<String, Object>> blocks = new ArrayList<>();
    for (Schedule.Block block : Schedule.of(datapath)) {
      List<Line> lines = new ArrayList<>();
      for (int index : block.nodes()) {
        Node node = datapath.node(index);
        if (index == 0) {
          statements.input("sample", lines);
        } else if (node.op() instanceof Op.Delay) {
          statements.declare(index, place(node), lines);
        } else {
          statements.evaluate(index, lines);
        }
      }
      for (int index : block.updates()) {
        Node delay = datapath.node(index);
        lines.add(Line.of(place(delay) + " = " + statements.next(delay) + ";"));
      }
      if (block.section() > datapath.sections()) {
        lines.add(Line.of("return " + statements.output() + ";"));
      }
      blocks.add(
          Map.of("title", Captions.section(filter, block.section()), "lines", Line.model(lines)));
    }
    return blocks;
  }
}
