package dev.biquadc.bench;

import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.FilterFile;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import uk.me.berndporr.iirj.ChebyshevI;

/** The generated Java of antialias beside iirj's filter of the same design, on 16-bit samples. */
@State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(3)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 1)
public class JavaSpeed {
  private static final int SAMPLES = 4096;

  private static final String ADAPTER =
      """
      public class Adapter implements java.util.function.BiConsumer<short[], short[]> {
        private final filters.Antialias filter = new filters.Antialias();
        public void accept(short[] in, short[] out) { filter.process(in, 0, out, 0, in.length); }
      }
      """;

  @Param({"biquadc", "iirj"})
  public String library = "";

  private final short[] in = new short[SAMPLES];
  private final short[] out = new short[SAMPLES];
  private BiConsumer<short[], short[]> filter = (from, to) -> {};

  static String table(Path folder) throws IOException, RunnerException {
    FilterFile file =
        Compiler.readAll(List.of(Tables.filter("antialias")), List.of(), List.of("java")).get(0);
    Compiler.generate(List.of(Compiler.check(file)), false).write(folder);
    Files.writeString(folder.resolve("Adapter.java"), ADAPTER);
    Tool.require("javac").run(folder, "Adapter.java", "filters/Antialias.java");
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(JavaSpeed.class.getName())
        .jvmArgsAppend("-Dclasses=" + folder)
        .verbosity(VerboseMode.SILENT)
        .shouldFailOnError(true);
    StringBuilder table = new StringBuilder(Tables.heading("library", "million samples a second"));
    for (RunResult run : new Runner(options.build()).run()) {
      String score =
          Tables.figure(run.getPrimaryResult().getScore(), 0)
              + " \u00b1 "
              + Tables.figure(run.getPrimaryResult().getScoreError(), 0);
      table.append(Tables.row(List.of(run.getParams().getParam("library"), score)));
    }
    return table.toString();
  }

  @Setup
  @SuppressWarnings("unchecked") // The adapter's source is above.
  public void prepare() throws IOException, ReflectiveOperationException {
    Random random = new Random(1);
    for (int i = 0; i < SAMPLES; i++) {
      in[i] = (short) (random.nextInt() >> 18);
    }
    if (library.equals("iirj")) {
      ChebyshevI peer = new ChebyshevI();
      peer.lowPass(8, 48_000, 6000, 0.5);
      filter =
          (from, to) -> {
            for (int i = 0; i < from.length; i++) {
              to[i] = (short) peer.filter(from[i]);
            }
          };
    } else {
      URL[] classes = {Path.of(System.getProperty("classes")).toUri().toURL()};
      filter =
          (BiConsumer<short[], short[]>)
              new URLClassLoader(classes).loadClass("Adapter").getConstructor().newInstance();
    }
  }

  @Benchmark
  @OperationsPerInvocation(SAMPLES)
  public short[] filterBlock() {
    filter.accept(in, out);
    return out;
  }
}
