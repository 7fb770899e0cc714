package dev.biquadc.codegen.internal.c;

import dev.biquadc.codegen.CodeOptions;
import dev.biquadc.codegen.GeneratedFile;
import dev.biquadc.codegen.Target;
import dev.biquadc.codegen.internal.Banner;
import dev.biquadc.codegen.internal.Line;
import dev.biquadc.codegen.internal.Names;
import dev.biquadc.codegen.internal.Templates;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.spi.Processor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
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

  private static String name(CodeOptions options) {
    return Names.identifier(options.name(), SYSTEM_HEADER.asMatchPredicate());
  }

  /** The header, the source, and any self-test. */
  public static List<String> paths(CodeOptions options) {
    return Stream.of(".h", ".c", "_selftest.c")
        .limit(options.selftest() ? 3 : 2)
        .map(name(options)::concat)
        .toList();
  }

  public static List<GeneratedFile> print(
      QuantizedFilter filter, CodeOptions options, Templates templates) {
    String name = name(options);
    List<String> paths = paths(options);
    CPrinter printer = new CPrinter(filter);
    Processor core =
        Processor.of(
            filter.arithmetic().format().isCmsis()
                ? Arithmetic.Cpu.GENERIC
                : filter.arithmetic().cpu());
    Statements types = Statements.of(filter.datapath(), core, name);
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
      model.put("prime", Line.model(Priming.lines(filter.datapath(), types, table::places)));
    } else {
      printer.state(model, core, name);
      model.putAll(new Functions(filter, core, name).model());
    }
    model.put("uses", macros(model, name));
    List<GeneratedFile> files = new ArrayList<>();
    files.add(new GeneratedFile(paths.get(0), templates.render("filter.h.ftl", model)));
    files.add(
        new GeneratedFile(
            paths.get(1), templates.render(cmsis ? "cmsis.c.ftl" : "filter.c.ftl", model)));
    if (options.selftest()) {
      model.put("selftest", CSelftest.model(filter));
      files.add(new GeneratedFile(paths.get(2), templates.render("selftest.c.ftl", model)));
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

  private void state(Map<String, Object> model, Processor core, String name) {
    Statements types = Statements.of(datapath, core, name);
    List<Integer> fields = core.fields(datapath);
    model.put("fields", Line.model(fields.stream().map(types::field).toList()));
    model.put(
        "init",
        Line.model(
            fields.stream()
                .map(delay -> Line.of(Functions.place(datapath.node(delay)) + " = 0;"))
                .toList()));
    // Priming is rare, so it is left plain and small.
    Statements plain = Statements.of(datapath, core.untuned(), name);
    model.put(
        "prime",
        Line.model(Priming.lines(datapath, plain, delay -> List.of(Functions.place(delay)))));
  }

  /** The macros and helper functions that the statements call. */
  private static List<String> macros(Map<String, Object> model, String name) {
    String code = Stream.of("prime", "step", "sections").map(model::get).toList().toString();
    Set<String> used = new TreeSet<>();
    Pattern.compile("\\b(SHL32|SHL64|K|MUL|MAC|MLA|FMAC|LOAD2|STORE2|SAT|SAT_SHL)\\(")
        .matcher(code)
        .results()
        .forEach(call -> used.add(call.group(1)));
    if (used.contains("SAT") || used.contains("SAT_SHL")) {
      used.add("SHL32");
    }
    if (code.contains(name + "_product(")) {
      used.add("product");
    }
    return List.copyOf(used);
  }
}
