package dev.biquadc.codegen.internal.verilog;

import dev.biquadc.codegen.CodeOptions;
import dev.biquadc.codegen.GeneratedFile;
import dev.biquadc.codegen.Target;
import dev.biquadc.codegen.VerilogArchitecture;
import dev.biquadc.codegen.internal.Banner;
import dev.biquadc.codegen.internal.SafeText;
import dev.biquadc.codegen.spi.Templates;
import dev.biquadc.core.Knob;
import dev.biquadc.core.SpecificationException;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Prints a datapath as a module with AXI-Stream handshakes, and its testbench. */
public final class VerilogPrinter {
  private static final List<String> PRELOAD_PORTS = List.of("preload", "preload_value");

  private VerilogPrinter() {}

  private static String name(CodeOptions options) {
    return SafeText.identifier(options.name(), VerilogKeywords::isTaken);
  }

  /** The module, and any testbench. */
  public static List<String> paths(CodeOptions options) {
    return Stream.of(".v", "_tb.v")
        .limit(options.selftest() ? 2 : 1)
        .map(name(options)::concat)
        .toList();
  }

  public static List<GeneratedFile> print(
      QuantizedFilter filter, CodeOptions options, Templates templates) {
    if (filter.arithmetic().format() != Arithmetic.Format.FIXED) {
      throw new SpecificationException(
          "format",
          filter.datapath().isFloat()
              ? "Verilog is generated for fixed point alone: it has no floating-point operators to synthesize"
              : "a CMSIS format is the arithmetic of a library for Arm processors, and has no Verilog",
          "use format = \"fixed\", or leave verilog out of the targets");
    }
    boolean controller = filter.datapath().integrator().isPresent();
    if (controller && PRELOAD_PORTS.contains(name(options))) {
      throw new SpecificationException(
          "name",
          "a controller's Verilog module has a port "
              + name(options)
              + ", so it cannot have that name itself",
          "give the filter another name");
    }
    List<String> knobNames = filter.datapath().knobs().knobs().stream().map(Knob::name).toList();
    knobNames.forEach(knob -> requireFree(knob, name(options), controller));
    Set<String> taken = new HashSet<>(knobNames);
    taken.add(name(options));
    Netlist netlist = new Netlist(taken);
    KnobPorts knobs = new KnobPorts(filter.datapath(), netlist);
    boolean serial = options.verilogArchitecture() == VerilogArchitecture.SERIAL;
    Map<String, Object> model =
        new HashMap<>(
            serial
                ? Sequencer.model(filter, netlist, knobs)
                : Pipeline.model(filter, netlist, knobs));

    Op.Input input = filter.datapath().input();
    int outputBits = filter.datapath().output().bits();
    model.put("name", name(options));
    model.put("controller", controller);
    model.put("knobs", knobs.model());
    model.put("unread", netlist.unread());
    model.put("inputBits", input.bits());
    model.put("inputSigned", !input.unsigned());
    model.put("outputBits", outputBits);
    model.put("outputSigned", filter.datapath().outputOffset() == 0);
    model.put("inputMsb", input.bits() - 1);
    model.put("outputMsb", outputBits - 1);
    // Some tools obey these words anywhere in a comment.
    model.put(
        "banner",
        Banner.lines(
                filter,
                options,
                Target.VERILOG,
                List.of("rst was high at a rising edge of clk before the first sample"))
            .stream()
            .map(line -> line.replaceAll("(?i)(translate|synthesis)_(?=o)", "$1-"))
            .toList());
    List<GeneratedFile> files = new ArrayList<>();
    files.add(
        new GeneratedFile(
            paths(options).get(0),
            templates.render(serial ? "serial.v.ftl" : "parallel.v.ftl", model)));
    if (options.selftest()) {
      model.putAll(Testbench.model(filter));
      files.add(
          new GeneratedFile(paths(options).get(1), templates.render("testbench.v.ftl", model)));
    }
    if (controller) {
      requirePreload(files.get(0), "module.v.ftl", "\\binput\\b[^;]*\\bpreload_value\\b");
      requirePreload(
          files.get(0),
          serial ? "serial.v.ftl" : "parallel.v.ftl",
          "(?s)\\bpreload\\b.*\\bpreload\\b");
      if (options.selftest()) {
        requirePreload(files.get(1), "testbench.v.ftl", "\\bpreload_value\\b");
      }
    }
    for (String knob : knobNames) {
      requireKnob(files.get(0), "module.v.ftl", knob, "\\binput\\b[^;]*\\b" + knob + "\\b");
      if (options.selftest()) {
        requireKnob(files.get(1), "testbench.v.ftl", knob, "\\.\\s*" + knob + "\\s*\\(");
      }
    }
    return files;
  }

  /** A knob's port has the knob's own name, so that cannot be changed to make room. */
  private static void requireFree(String knob, String module, boolean controller) {
    if (knob.equals(module)
        || VerilogKeywords.isReserved(knob)
        || (controller && PRELOAD_PORTS.contains(knob))) {
      throw new SpecificationException(
          "knob",
          "the knob "
              + knob
              + " cannot be a Verilog port: that is "
              + (knob.equals(module)
                  ? "the module's own name"
                  : "a keyword, or a signal that the module already has"),
          "give the knob another name, such as " + knob + "_knob");
    }
  }

  private static void requireKnob(
      GeneratedFile file, String template, String knob, String pattern) {
    if (lacks(file, pattern)) {
      throw new SpecificationException(
          "template_dir",
          "this filter has knobs, and "
              + template
              + " in template_dir leaves out the input "
              + knob,
          "remove your " + template + ", or copy into it what the built-in one does for knobs");
    }
  }

  private static boolean lacks(GeneratedFile file, String pattern) {
    String code = file.text().replaceAll("(?s)/\\*.*?\\*/|//[^\\n]*", "");
    return !Pattern.compile(pattern).matcher(code).find();
  }

  /** Templates that know nothing of controllers would print one that cannot be preloaded. */
  private static void requirePreload(GeneratedFile file, String template, String pattern) {
    if (lacks(file, pattern)) {
      throw new SpecificationException(
          "template_dir",
          "this filter is a controller, and "
              + template
              + " in template_dir leaves out its inputs preload and preload_value",
          "remove your "
              + template
              + ", or copy into it what the built-in one does for a controller");
    }
  }
}
