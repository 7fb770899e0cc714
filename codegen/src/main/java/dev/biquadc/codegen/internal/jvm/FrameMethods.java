package dev.biquadc.codegen.internal.jvm;

import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.biquadc.quantize.datapath.Datapath;
import java.util.List;

/**
 * The methods of a class of several channels. Each channel in turn strides through a block of the
 * caller's frames with its state in locals, so nothing is copied to split them.
 */
final class FrameMethods {
  private static final String EACH_CHANNEL = "for (int channel = 0; channel < CHANNELS; channel++)";

  private final Datapath datapath;
  private final MethodBodies bodies;
  private final KnobMembers knobs;
  private final MethodDocs docs;
  private final List<SectionGroup> groups;
  private final JavaType input;
  private final JavaType output;

  FrameMethods(Datapath datapath, MethodBodies bodies, KnobMembers knobs) {
    this.datapath = datapath;
    this.bodies = bodies;
    this.knobs = knobs;
    docs = new MethodDocs(datapath);
    groups = SectionGroup.of(datapath);
    input = JavaType.input(datapath);
    output = JavaType.output(datapath);
  }

  void addTo(TypeSpec.Builder type) {
    type.addMethods(List.of(reset(), prime(), step(), process()));
    datapath.integrator().map(this::preload).ifPresent(type::addMethod);
    knobs.addTo(type);
    groups.forEach(group -> type.addMethod(primeGroup(group)).addMethod(runGroup(group)));
  }

  private MethodSpec reset() {
    return MethodSpec.methodBuilder("reset")
        .addModifiers(PUBLIC)
        .addJavadoc("Sets every channel's state to silence.$L\n", knobs.startDoc())
        .beginControlFlow(EACH_CHANNEL)
        .addCode(bodies.silence())
        .endControlFlow()
        .addCode(knobs.start())
        .build();
  }

  private MethodSpec prime() {
    MethodSpec.Builder method =
        takingFrame(
                "prime",
                "Sets the state as if this frame had always been the input, so that there is no\nstart-up step."
                    + docs.primedIntegrator()
                    + knobs.startDoc(),
                input,
                docs.inputRange())
            .beginControlFlow(EACH_CHANNEL);
    groups.forEach(
        group -> method.addStatement("prime$L(channel, frame[channel])", group.suffix()));
    return method.endControlFlow().addCode(knobs.start()).build();
  }

  private MethodSpec preload(int integrator) {
    return takingFrame(
            "preload",
            "Sets the state so that zero error holds this frame of outputs, or the nearest limits."
                + docs.keptKnobs(),
            output,
            docs.outputRange())
        .beginControlFlow(EACH_CHANNEL)
        .addCode(bodies.silence())
        .addStatement("$T output = frame[channel]", output.type())
        .addCode(bodies.preload(integrator))
        .endControlFlow()
        .build();
  }

  /** The start of a method whose parameter is one frame. */
  private static MethodSpec.Builder takingFrame(
      String name, String doc, JavaType type, String range) {
    return MethodSpec.methodBuilder(name)
        .addModifiers(PUBLIC)
        .addJavadoc(
            """
            $L

            @param frame for each channel: $L
            @throws IndexOutOfBoundsException if it is shorter than a frame; nothing has changed then
            """,
            doc,
            range)
        .addParameter(type.array(), "frame")
        .beginControlFlow("if (frame.length < CHANNELS)")
        .addStatement(
            "throw new $T($S + CHANNELS + $S + frame.length)",
            IndexOutOfBoundsException.class,
            "a frame has ",
            " samples, not ")
        .endControlFlow();
  }

  private MethodSpec step() {
    return MethodSpec.methodBuilder("step")
        .addModifiers(PUBLIC)
        .addJavadoc(
            """
            Filters one frame.$L

            @param in for each channel: $L
            @param out takes for each channel $L
            @throws IndexOutOfBoundsException if an array is shorter than a frame; nothing has
                changed then
            """,
            input == output ? " The arrays may be the same." : "",
            docs.inputRange(),
            docs.outputRange())
        .addParameter(input.array(), "in")
        .addParameter(output.array(), "out")
        .addStatement("process(in, 0, out, 0, 1)")
        .build();
  }

  private MethodSpec process() {
    MethodSpec.Builder method =
        MethodSpec.methodBuilder("process")
            .addModifiers(PUBLIC)
            .addJavadoc(
                """
                Filters a run of interleaved frames, as calls to {@link #step} would.$L

                @param in holds the input
                @param inOffset the index of the first sample
                @param out takes the output
                @param outOffset the index of the first result
                @param frames the number of frames, each of {@link #CHANNELS} samples
                @throws IndexOutOfBoundsException if a range is not inside its array; nothing has
                    changed then
                """,
                docs.overlap())
            .addParameter(input.array(), "in")
            .addParameter(int.class, "inOffset")
            .addParameter(output.array(), "out")
            .addParameter(int.class, "outOffset")
            .addParameter(int.class, "frames")
            .addStatement("long samples = (long) frames * CHANNELS")
            .beginControlFlow(
                "if ((inOffset | outOffset | frames) < 0$W|| samples > in.length - inOffset$W|| samples > out.length - outOffset)")
            .addStatement(
                "throw new $T(\nframes + $S + inOffset + $S + in.length\n+ $S + outOffset + $S + out.length)",
                IndexOutOfBoundsException.class,
                " frames from index ",
                " of ",
                " to index ",
                " of ")
            .endControlFlow()
            .addStatement("int from = inOffset")
            .addStatement("int to = outOffset");
    if (input == output) {
      method
          .beginControlFlow(
              "if (in == out && from != to && $T.abs(from - to) < samples)", Math.class)
          .addComment(
              "Results would overwrite samples yet to be read, so move those and filter in place.")
          .addStatement("$T.arraycopy(in, from, out, to, (int) samples)", System.class)
          .addStatement("from = to")
          .endControlFlow();
    }
    method
        .beginControlFlow("for (int left = frames; left > 0; left -= BLOCK)")
        .addStatement("int count = $T.min(BLOCK, left)", Math.class)
        .beginControlFlow(EACH_CHANNEL);
    for (SectionGroup group : groups) {
      method.addStatement(
          "run$L(channel, $L$Lcount)",
          group.suffix(),
          reads(group) ? "in, from + channel, " : "",
          writes(group) ? "out, to + channel, " : "");
    }
    return method
        .endControlFlow()
        .addStatement("from += count * CHANNELS")
        .addStatement("to += count * CHANNELS")
        .endControlFlow()
        .build();
  }

  private boolean reads(SectionGroup group) {
    return group.owns(datapath.inputNode());
  }

  private boolean writes(SectionGroup group) {
    return group.owns(datapath.outputNode());
  }

  private static MethodSpec.Builder onChannel(String verb, String doc, SectionGroup group) {
    return MethodSpec.methodBuilder(verb + group.suffix())
        .addModifiers(PRIVATE)
        .addJavadoc("$L sections $L of one channel.\n\n@param channel from 0\n", doc, group.span())
        .addParameter(int.class, "channel");
  }

  private MethodSpec primeGroup(SectionGroup group) {
    return onChannel("prime", "Primes", group)
        .addJavadoc("@param sample the steady input\n")
        .addParameter(input.type(), "sample")
        .addCode(bodies.prime(group))
        .build();
  }

  private MethodSpec runGroup(SectionGroup group) {
    MethodSpec.Builder method = onChannel("run", "Runs", group);
    if (reads(group)) {
      method
          .addJavadoc("@param in the caller's frames\n@param from the channel's first sample\n")
          .addParameter(input.array(), "in")
          .addParameter(int.class, "from");
    }
    if (writes(group)) {
      method
          .addJavadoc("@param out takes the results\n@param to the channel's first result\n")
          .addParameter(output.array(), "out")
          .addParameter(int.class, "to");
    }
    return method
        .addJavadoc("@param count the frames in the block\n")
        .addParameter(int.class, "count")
        .addCode(
            bodies.loop(
                group,
                CodeBlock.of("in[from + i * CHANNELS]"),
                CodeBlock.of("out[to + i * CHANNELS]")))
        .build();
  }
}
