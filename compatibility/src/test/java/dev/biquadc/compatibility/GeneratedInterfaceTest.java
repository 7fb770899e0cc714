package dev.biquadc.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.FilterFile;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** C, Java and Verilog that were written around released code still fit around today's. */
class GeneratedInterfaceTest {
  private static final List<String> ARITHMETICS =
      List.of(
          "format=fixed",
          "cpu=cortex-m4",
          "input_bits=8",
          "input_bits=12 input_unsigned=true output_bits=16",
          "input_bits=16 input_unsigned=true",
          "input_bits=24",
          "format=float32",
          "format=float64",
          "format=cmsis-q15",
          "format=cmsis-q31",
          "format=cmsis-f32");

  private static final Pattern FUNCTION =
      Pattern.compile("(?m)^(?!static)(\\w+) (low_pass_\\w+)\\(([^)]*)\\)");
  private static final Pattern TYPE = Pattern.compile("(?m)^(?:typedef (struct \\w+)|} (\\w+);)");
  private static final Pattern DEFINED = Pattern.compile("(?m)^#define (LOW_PASS_\\w+)");
  private static final Pattern SWITCH = Pattern.compile("(?m)^#if.*?(BIQUADC_[A-Z_]+)\\b");
  private static final Pattern MODULE =
      Pattern.compile("(?m)^module (\\w+)\\s*(?:\\(([^;]*)\\))?;");

  @TempDir Path folder;
  private final Surface surface = new Surface();

  @Test
  void namesSignaturesAndPortsAreKept() throws Exception {
    for (String arithmetic : ARITHMETICS) {
      List<String> settings =
          Arrays.stream(arithmetic.split(" ")).map(key -> "arithmetic." + key).toList();
      if (arithmetic.matches("format=(float|cmsis).*")) {
        add(arithmetic, settings, List.of("c", "java"));
      } else {
        add(arithmetic, settings, List.of("c", "java", "verilog"));
      }
    }
    add("serial", List.of("generate.verilog_architecture=serial"), List.of("verilog"));
    surface.assertKeeps("generated.txt");
  }

  private void add(String label, List<String> settings, List<String> targets) throws Exception {
    List<String> named = new ArrayList<>(settings);
    named.add("name=low-pass");
    FilterFile filter =
        Compiler.readAll(List.of(Release.file("examples/filters/imu.toml")), named, targets).get(0);
    Path out = Files.createTempDirectory(folder, "code");
    Compiler.generate(List.of(Compiler.check(filter)), false, true).write(out);
    List<Path> java = new ArrayList<>();
    for (Path file : Release.filesIn(out)) {
      String name = Release.nameIn(out, file);
      String owner = label + ": " + name;
      String code = Files.readString(file).replaceAll("(?s)/\\*.*?\\*/", "");
      surface.offers(owner, "is written");
      if (name.endsWith(".java")) {
        java.add(file);
      } else if (name.endsWith(".v")) {
        addVerilog(owner, code);
      } else {
        addC(owner, code);
      }
    }
    if (!java.isEmpty()) {
      addJava(label, out, java);
    }
  }

  private void addC(String owner, String code) {
    for (MatchResult function : FUNCTION.matcher(code).results().toList()) {
      String types =
          function.group(3).replaceAll("\\s+", " ").replaceAll("(?<=[\\w*] |\\*)\\w+(?=,|$)", "");
      surface.offers(
          owner,
          "%s %s(%s)"
              .formatted(function.group(1), function.group(2), types.replace(" ,", ",").strip()));
    }
    TYPE.matcher(code).results().forEach(type -> surface.offers(owner, type.group()));
    DEFINED.matcher(code).results().forEach(macro -> surface.offers(owner, macro.group()));
    SWITCH
        .matcher(code)
        .results()
        .forEach(macro -> surface.offers(owner, "obeys " + macro.group(1)));
  }

  /** Ports are numbered, since they may be connected by position. An input must be driven. */
  private void addVerilog(String owner, String code) {
    for (MatchResult module : MODULE.matcher(code).results().toList()) {
      surface.offers(owner, "module " + module.group(1));
      String[] ports = module.group(2) == null ? new String[0] : module.group(2).split(",");
      for (int n = 0; n < ports.length; n++) {
        String port = ports[n].replaceAll("\\b(wire|reg)\\b", "").strip().replaceAll("\\s+", " ");
        surface.offers(owner, "port " + (n + 1) + ": " + port);
        if (port.startsWith("input")) {
          surface.requires(owner, port);
        }
      }
    }
  }

  private void addJava(String label, Path out, List<Path> sources)
      throws IOException, ClassNotFoundException {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", out.toString()));
    sources.forEach(source -> arguments.add(source.toString()));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {out.toUri().toURL()})) {
      for (Path source : sources) {
        String name = Release.nameIn(out, source);
        Class<?> type = loader.loadClass(name.replace(".java", "").replace('/', '.'));
        if (JavaSignatures.isVisible(type)) {
          JavaSignatures.add(surface, label + ": " + name, type);
        }
      }
    }
  }
}
