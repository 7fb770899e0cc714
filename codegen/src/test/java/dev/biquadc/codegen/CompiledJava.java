package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.biquadc.quantize.QuantizedFilter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;

/** Generated Java, compiled by javac as Java 8 and loaded. A double stands for any sample. */
final class CompiledJava {
  private final Path folder;
  private final Object filter;

  private final boolean unsigned;

  private CompiledJava(Path folder, Object filter, boolean unsigned) {
    this.unsigned = unsigned;
    this.folder = folder;
    this.filter = filter;
  }

  static CompiledJava of(QuantizedFilter filter, Path parent) throws Exception {
    Path folder = Files.createTempDirectory(parent, "java");
    compile(Generator.generate(filter, options("f")), folder, "8");
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      return new CompiledJava(
          folder,
          loader.loadClass("filters.F").getConstructor().newInstance(),
          filter.datapath().outputOffset() != 0);
    }
  }

  static CodeOptions options(String name) {
    return CodeOptions.named(name).withTargets(List.of(Target.JAVA));
  }

  /** Any warning fails, those on the documentation of private members too. */
  static void compile(List<GeneratedFile> files, Path folder, String release) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of("-Xlint:all", "-Xdoclint:all", "-Werror", "-proc:none", "-encoding", "ASCII"));
    arguments.addAll(List.of("--release", release, "-cp", folder.toString()));
    for (GeneratedFile file : files) {
      Path path = folder.resolve(file.path());
      Files.createDirectories(path.getParent());
      arguments.add(Files.writeString(path, file.text()).toString());
    }
    assertThat(run("javac", arguments)).isEmpty();
  }

  private static String run(String tool, List<String> arguments) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    int status =
        ToolProvider.findFirst(tool).orElseThrow().run(out, out, arguments.toArray(String[]::new));
    assertThat(status).as(text::toString).isZero();
    return text.toString();
  }

  String bytecode() {
    return run("javap", List.of("-c", "-p", folder.resolve("filters/F.class").toString()));
  }

  Object call(String name, Object... arguments) throws Exception {
    try {
      return method(name).invoke(filter, arguments);
    } catch (InvocationTargetException e) {
      throw (Exception) e.getCause();
    }
  }

  void prime(double sample) throws Exception {
    call("prime", Array.get(input(sample), 0));
  }

  double[] step(double... samples) throws Exception {
    Object in = input(samples);
    double[] out = new double[samples.length];
    for (int n = 0; n < out.length; n++) {
      out[n] = output(call("step", Array.get(in, n)));
    }
    return out;
  }

  /** Through {@code process} in blocks, with the output at another offset than the input. */
  double[] process(double[] samples, int block) throws Exception {
    Object in = input(samples);
    Object out = Array.newInstance(method("step").getReturnType(), samples.length + 3);
    for (int n = 0; n < samples.length; n += block) {
      call("process", in, n, out, n + 3, Math.min(block, samples.length - n));
    }
    return IntStream.range(0, samples.length)
        .mapToDouble(n -> output(Array.get(out, n + 3)))
        .toArray();
  }

  private double output(Object sample) {
    if (!unsigned) {
      return ((Number) sample).doubleValue();
    }
    return sample instanceof Short code
        ? Short.toUnsignedInt(code)
        : (double) Integer.toUnsignedLong((Integer) sample);
  }

  private Object input(double... samples) {
    return array(method("step").getParameterTypes()[0], samples);
  }

  /** An array of a primitive type. An unsigned code keeps its bits. */
  static Object array(Class<?> type, double... samples) {
    Object array = Array.newInstance(type, samples.length);
    for (int n = 0; n < samples.length; n++) {
      switch (type.getName()) {
        case "short" -> Array.setShort(array, n, (short) samples[n]);
        case "int" -> Array.setInt(array, n, (int) (long) samples[n]);
        case "float" -> Array.setFloat(array, n, (float) samples[n]);
        default -> Array.setDouble(array, n, samples[n]);
      }
    }
    return array;
  }

  private Method method(String name) {
    return Arrays.stream(filter.getClass().getMethods())
        .filter(method -> method.getName().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
