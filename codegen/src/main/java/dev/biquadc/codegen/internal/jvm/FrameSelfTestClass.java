package dev.biquadc.codegen.internal.jvm;

import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.biquadc.codegen.internal.TestVectors;
import dev.biquadc.codegen.internal.TestVectors.Model;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The self-test of a class of several channels. Each channel starts at its own place in the input.
 * The answers of them all would not fit a class file, so each channel's is kept as a checksum.
 */
final class FrameSelfTestClass {
  /** Odd, so that one wrong sample always changes a checksum. */
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private static final int ROTATION = 23;

  /** The frames that are checked after priming or a preload. */
  private static final int START = 64;

  private final QuantizedFilter filter;
  private final Datapath datapath;
  private final ClassName tested;
  private final int channels;
  private final TestVectors vectors;
  private final JavaType input;
  private final JavaType output;
  private final TypeSpec.Builder type;

  private FrameSelfTestClass(QuantizedFilter filter, ClassName tested, int channels) {
    this.filter = filter;
    this.tested = tested;
    this.channels = channels;
    datapath = filter.datapath();
    vectors = TestVectors.of(filter);
    input = JavaType.input(datapath);
    output = JavaType.output(datapath);
    type = SelfTestClass.program(tested, input, vectors);
  }

  static TypeSpec of(QuantizedFilter filter, ClassName tested, int channels) {
    FrameSelfTestClass test = new FrameSelfTestClass(filter, tested, channels);
    test.tables();
    return test.type.addMethod(test.check()).addMethod(test.expect()).build();
  }

  private void tables() {
    List<Double> levels = frame(() -> datapath.input().codes());
    List<Double> held = frame(datapath::outputCodes);
    boolean controller = datapath.integrator().isPresent();
    type.addField(SelfTestClass.table(input, "LEVELS", "The frame to prime with", levels));
    checksums(
        "OUTPUT",
        "from silence",
        (model, channel) -> answer(model, channel, 0, vectors.input().size()));
    checksums(
        "PRIMED",
        "after priming",
        (model, channel) -> {
          model.prime().accept(levels.get(channel));
          return answer(model, channel, 0, START);
        });
    Script preloaded =
        (model, channel) -> {
          model.preload().accept(held.get(channel));
          return answer(model, channel, 0, START);
        };
    if (controller) {
      type.addField(SelfTestClass.table(output, "HELD", "The frame to preload", held));
      checksums("PRELOADED", "after a preload", preloaded);
    }
    if (!datapath.knobs().isEmpty()) {
      type.addField(SelfTestClass.turnTable(vectors.turning()));
      checksums("TURNED", "while the knobs are turned", this::turned);
      if (controller) {
        checksums(
            "KEPT",
            "to a preload after the turns",
            (model, channel) -> {
              vectors
                  .turning()
                  .turns()
                  .forEach(turn -> model.turn().accept(turn.knob(), turn.position()));
              return preloaded.answer(model, channel);
            });
      }
    }
  }

  /** Random samples, within the codes unless they are real. */
  private List<Double> frame(Supplier<Range> codes) {
    return new Random(3)
        .doubles(channels)
        .map(
            share ->
                datapath.isFloat()
                    ? datapath.numbers().round(2 * share - 1)
                    : Math.floor(
                        codes.get().min()
                            + share * (double) (codes.get().max() - codes.get().min())))
        .boxed()
        .toList();
  }

  /** What is done to one channel, run alone on a new simulator. */
  private interface Script {
    List<Double> answer(Model model, int channel);
  }

  private List<Double> answer(Model model, int channel, int from, int count) {
    List<Double> samples = vectors.input();
    return IntStream.range(from, from + count)
        .mapToObj(n -> model.step().applyAsDouble(samples.get((n + channel) % samples.size())))
        .toList();
  }

  private List<Double> turned(Model model, int channel) {
    List<Double> answer = new ArrayList<>();
    for (TestVectors.Turn turn : vectors.turning().turns()) {
      model.turn().accept(turn.knob(), turn.position());
      answer.addAll(answer(model, channel, answer.size(), turn.samples()));
    }
    return answer;
  }

  private void checksums(String name, String when, Script script) {
    type.addField(
        SelfTestClass.table(
            JavaType.LONG,
            name,
            "The checksum of each channel's answer " + when,
            IntStream.range(0, channels)
                .mapToObj(
                    channel ->
                        JavaType.integer(checksum(script.answer(Model.of(filter), channel))))));
  }

  /** As the generated {@code expect} finds it, where an unsigned code is in a signed word. */
  private long checksum(List<Double> answer) {
    long sum = 0;
    for (double sample : answer) {
      double stored =
          switch (output) {
            case SHORT -> (short) (long) sample;
            case INT -> (int) (long) sample;
            case LONG, FLOAT, DOUBLE -> sample;
          };
      sum = (Long.rotateLeft(sum, ROTATION) ^ Double.doubleToLongBits(stored)) * MIXER;
    }
    return sum;
  }

  private MethodSpec check() {
    MethodSpec.Builder method =
        MethodSpec.methodBuilder("check")
            .addJavadoc(
                """
                Runs the test, for a unit test or an app to call.

                @throws AssertionError at the first channel that differs
                """)
            .addModifiers(PUBLIC, STATIC)
            .addStatement("int channels = $T.CHANNELS", tested)
            .addComment("Channel c starts c samples into the input, so no two get the same.")
            .addStatement("$T in = new $T[INPUT.length * channels]", input.array(), input.type())
            .beginControlFlow("for (int i = 0; i < in.length; i++)")
            .addStatement("in[i] = INPUT[(i / channels + i % channels) % INPUT.length]")
            .endControlFlow()
            .addStatement("$T out = new $T[in.length]", output.array(), output.type())
            .addCode("\n")
            .addStatement("$1T filter = new $1T()", tested)
            .addStatement("$T frame = new $T[channels]", input.array(), input.type())
            .addStatement("$T results = new $T[channels]", output.array(), output.type())
            .beginControlFlow("for (int i = 0; i < in.length; i += channels)")
            .addStatement("$T.arraycopy(in, i, frame, 0, channels)", System.class)
            .addStatement("filter.step(frame, results)")
            .addStatement("$T.arraycopy(results, 0, out, i, channels)", System.class)
            .endControlFlow()
            .addStatement("expect($S, OUTPUT, out, INPUT.length)", "step")
            .addCode(start("prime(LEVELS)", "prime", "PRIMED"));
    boolean controller = datapath.integrator().isPresent();
    if (controller) {
      method.addCode(start("preload(HELD)", "preload", "PRELOADED"));
    }
    method
        .addCode("\n")
        .addComment("Blocks of growing length, so that the state has to carry over between them.")
        .addStatement("filter.reset()")
        .beginControlFlow("for (int n = 0, count = 1; n < INPUT.length; n += count, count *= 3)")
        .addStatement(
            "filter.process(in, n * channels, out, n * channels, $T.min(count, INPUT.length - n))",
            Math.class)
        .endControlFlow()
        .addStatement("expect($S, OUTPUT, out, INPUT.length)", "reset and process");
    if (!datapath.knobs().isEmpty()) {
      method.addCode("\n").addStatement("filter.reset()");
      SelfTestClass.beginTurns(method, datapath.knobs().knobs());
      method
          .addStatement("filter.process(in, n * channels, out, n * channels, TURNS[turn + 2])")
          .endControlFlow()
          .addStatement("expect($S, TURNED, out, $L)", "knobs", vectors.turning().output().size());
      if (controller) {
        method.addCode(start("preload(HELD)", "preload after knobs", "KEPT"));
      }
      method.addCode(start("prime(LEVELS)", "prime after knobs", "PRIMED"));
    }
    return method.build();
  }

  /** Makes a call that sets the state, and checks the start of the answer. */
  private static CodeBlock start(String call, String what, String checksums) {
    return CodeBlock.builder()
        .add("\n")
        .addStatement("filter.$L", call)
        .addStatement("filter.process(in, 0, out, 0, $L)", START)
        .addStatement("expect($S, $N, out, $L)", what, checksums, START)
        .build();
  }

  private MethodSpec expect() {
    return MethodSpec.methodBuilder("expect")
        .addJavadoc(
            """
            Compares each channel's checksum, and clears the answer for the next test.

            @param what the method under test
            @param wanted the checksums of the simulator's answers
            @param out the filter's answer
            @param frames its length
            """)
        .addModifiers(PRIVATE, STATIC)
        .addParameter(String.class, "what")
        .addParameter(long[].class, "wanted")
        .addParameter(output.array(), "out")
        .addParameter(int.class, "frames")
        .beginControlFlow("for (int channel = 0; channel < wanted.length; channel++)")
        .addStatement("long sum = 0")
        .beginControlFlow("for (int i = channel; i < frames * wanted.length; i += wanted.length)")
        .addStatement(
            "sum = ($T.rotateLeft(sum, $L) ^ $T.doubleToLongBits(out[i])) * $L",
            Long.class,
            ROTATION,
            Double.class,
            JavaType.integer(MIXER))
        .addStatement("out[i] = 0")
        .endControlFlow()
        .beginControlFlow("if (sum != wanted[channel])")
        .addStatement(
            "throw new $T(what + $S + channel + $S)",
            AssertionError.class,
            ": channel ",
            " differs")
        .endControlFlow()
        .endControlFlow()
        .build();
  }
}
