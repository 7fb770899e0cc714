package dev.biquadc.codegen.internal.jvm;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;
import static javax.lang.model.element.Modifier.STRICTFP;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.biquadc.codegen.internal.Captions;
import dev.biquadc.core.spi.NumberText;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import java.util.List;

/** The generated class: its state, its methods and their documentation. */
final class FilterClass {
  /** The samples that a filter of several groups works on at a time. */
  private static final int BLOCK = 64;

  private static final int PASS_BLOCK = 512;

  private final Datapath datapath;
  private final JavaStatements statements;
  private final MethodBodies bodies;
  private final List<SectionGroup> groups;
  private final BlockLoops loops;
  private final KnobMembers knobs;
  private final JavaType input;
  private final JavaType output;
  private final JavaType word;
  private final TypeSpec.Builder type;

  private FilterClass(QuantizedFilter filter, ClassName name) {
    datapath = filter.datapath();
    statements = new JavaStatements(datapath);
    bodies = new MethodBodies(filter);
    groups = SectionGroup.of(datapath);
    loops = new BlockLoops(filter);
    knobs = new KnobMembers(datapath);
    input = JavaType.input(datapath);
    output = JavaType.output(datapath);
    word = JavaType.node(datapath);
    type = TypeSpec.classBuilder(name).addModifiers(PUBLIC, FINAL);
  }

  static TypeSpec of(QuantizedFilter filter, ClassName name) {
    FilterClass printed = new FilterClass(filter, name);
    printed.describe(filter);
    printed.fields();
    printed.type.addMethods(
        List.of(
            MethodSpec.constructorBuilder()
                .addJavadoc("Makes a filter whose state is silence.\n")
                .addModifiers(PUBLIC)
                .addCode(printed.knobs.start())
                .build(),
            printed.reset(),
            printed.prime(),
            printed.step(),
            printed.process()));
    filter.datapath().integrator().map(printed::preload).ifPresent(printed.type::addMethod);
    printed.knobs.addTo(printed.type);
    if (printed.isSplit()) {
      printed.groups.forEach(printed::groupMethods);
    } else if (printed.loops.pays()) {
      printed.type.addField(
          FieldSpec.builder(long[].class, "block", PRIVATE, FINAL)
              .addJavadoc(
                  "The samples between passes, each of which keeps few enough states for registers.\n")
              .initializer("new $T[$L]", long.class, PASS_BLOCK)
              .build());
      printed.type.addMethods(printed.loops.methods());
    }
    WideMembers.addTo(printed.type, printed.statements.wideSums());
    return printed.type.build();
  }

  private boolean isSplit() {
    return groups.size() > 1;
  }

  /** No user's text goes into Javadoc, where it would be read as HTML and tags. */
  private void describe(QuantizedFilter filter) {
    type.addJavadoc(
        """
        $L for a sample rate of $L Hz.
        The comment at the top of this file gives its specification, and what is proved.

        <p>An instance holds the state of one channel, and is not safe for use by several threads.
        Filtering allocates nothing.
        """,
        filter.arithmetic().format().isCmsis()
            ? "A bit-exact model of a CMSIS-DSP filter"
            : "An IIR filter",
        NumberText.of(filter.design().sampleRateHz(), 12));
    if (datapath.isFloat()) {
      type.addJavadoc(
              "\n<p>It is {@code strictfp} so that JVMs before 17 give the same bits too.\n")
          .addModifiers(STRICTFP)
          .addAnnotation(
              AnnotationSpec.builder(SuppressWarnings.class)
                  .addMember("value", "$S", "strictfp")
                  .build());
    }
  }

  private void fields() {
    for (int i = 0; i < datapath.size(); i++) {
      if (datapath.node(i).op() instanceof Op.Constant constant) {
        type.addField(
            FieldSpec.builder(word.type(), statements.name(i), PRIVATE, STATIC, FINAL)
                .addJavadoc("2^$L, which keeps a decay away from denormals.\n", constant.exponent())
                .initializer("$L", word.literal(constant.value()))
                .build());
      }
    }
    for (int delay : datapath.delays()) {
      int source = datapath.source(delay);
      type.addField(
          FieldSpec.builder(word.type(), statements.name(delay), PRIVATE)
              .addJavadoc(
                  "The last {@code $L}$L.\n",
                  statements.name(source),
                  datapath.isFloat() ? "" : ", in " + Captions.range(datapath.node(delay)))
              .build());
    }
    if (isSplit()) {
      type.addField(
          FieldSpec.builder(int.class, "BLOCK", PRIVATE, STATIC, FINAL)
              .addJavadoc(
                  """
                  The samples that each run of sections filters before the next one does. One method
                  for all sections would be too long for the JVM to compile.
                  """)
              .initializer("$L", BLOCK)
              .build());
      buffer(input, "inBlock", "input");
      for (SectionGroup group : groups) {
        group
            .exports()
            .forEach(n -> buffer(word, bodies.buffer(n), "{@code " + statements.name(n) + "}"));
      }
      buffer(output, "outBlock", "output");
    }
  }

  private void buffer(JavaType element, String name, String content) {
    type.addField(
        FieldSpec.builder(element.array(), name, PRIVATE, FINAL)
            .addJavadoc("A block of $L.\n", content)
            .initializer("new $T[BLOCK]", element.type())
            .build());
  }

  private MethodSpec reset() {
    return method("reset")
        .addJavadoc("Sets the state to silence.$L\n", knobs.startDoc())
        .addCode(silence())
        .addCode(knobs.start())
        .build();
  }

  private CodeBlock silence() {
    CodeBlock.Builder code = CodeBlock.builder();
    datapath.delays().forEach(delay -> code.addStatement("$N = 0", statements.name(delay)));
    return code.build();
  }

  private MethodSpec prime() {
    MethodSpec.Builder method =
        method("prime")
            .addJavadoc(
                """
                Sets the state as if this sample had always been the input, so that there is no
                start-up step.$L$L

                @param sample $L
                """,
                datapath.integrator().isPresent()
                    ? "\nThe integrator has no such state, and is set to 0; see {@link #preload}."
                    : "",
                knobs.startDoc(),
                inputRange())
            .addParameter(input.type(), "sample");
    return method
        .addCode(isSplit() ? eachGroup("prime", "sample") : bodies.prime(groups.get(0)))
        .addCode(knobs.start())
        .build();
  }

  private MethodSpec preload(int integrator) {
    return method("preload")
        .addJavadoc(
            """
            Sets the state so that zero error holds this output, or the nearest limit.$L

            @param output $L
            """,
            datapath.knobs().isEmpty() ? "" : "\nThe knobs stay where they are.",
            outputRange())
        .addParameter(output.type(), "output")
        .addCode(datapath.knobs().isEmpty() ? CodeBlock.of("reset();\n") : silence())
        .addCode(statements.preload(integrator))
        .build();
  }

  private MethodSpec step() {
    MethodSpec.Builder method =
        method("step")
            .addJavadoc(
                "Filters one sample.\n\n@param sample $L\n@return $L\n",
                inputRange(),
                outputRange())
            .returns(output.type())
            .addParameter(input.type(), "sample");
    if (!isSplit()) {
      return method.addCode(bodies.step(groups.get(0))).build();
    }
    return method
        .addStatement("inBlock[0] = sample")
        .addCode(eachGroup("run", "1"))
        .addStatement("return outBlock[0]")
        .build();
  }

  private MethodSpec process() {
    MethodSpec.Builder method =
        method("process")
            .addJavadoc(
                """
                Filters a run of samples, as calls to {@link #step} would.$L

                @param in holds the input
                @param inOffset the index of the first sample
                @param out takes the output
                @param outOffset the index of the first result
                @param count the number of samples
                @throws IndexOutOfBoundsException if a range is not inside its array; nothing has
                    changed then
                """,
                input == output ? "\nThe arrays may be the same, and the ranges may overlap." : "")
            .addParameter(input.array(), "in")
            .addParameter(int.class, "inOffset")
            .addParameter(output.array(), "out")
            .addParameter(int.class, "outOffset")
            .addParameter(int.class, "count")
            .beginControlFlow(
                "if ((inOffset | outOffset | count) < 0$W|| count > in.length - inOffset$W|| count > out.length - outOffset)")
            .addStatement(
                "throw new $T(\ncount + $S + inOffset + $S + in.length\n+ $S + outOffset + $S + out.length)",
                IndexOutOfBoundsException.class,
                " samples from index ",
                " of ",
                " to index ",
                " of ")
            .endControlFlow();
    String from = input == output ? "from" : "inOffset";
    if (input == output) {
      method
          .addStatement("int $N = inOffset", from)
          .beginControlFlow(
              "if (in == out && outOffset > inOffset && outOffset - inOffset < count)")
          .addComment(
              "Results would overwrite samples yet to be read, so move those and filter in place.")
          .addStatement("$T.arraycopy(in, inOffset, out, outOffset, count)", System.class)
          .addStatement("$N = outOffset", from)
          .endControlFlow();
    }
    if (!isSplit() && loops.pays()) {
      return method
          .addStatement("int done = 0")
          .beginControlFlow("while (count - done >= $L)", BlockLoops.UNROLL)
          .addStatement(
              "int length = $1T.min(block.length, (count - done) / $2L * $2L)",
              Math.class,
              BlockLoops.UNROLL)
          .addCode(loops.calls(CodeBlock.of("$N + done", from), CodeBlock.of("outOffset + done")))
          .addStatement("done += length")
          .endControlFlow()
          .beginControlFlow("for (; done < count; done++)")
          .addStatement("out[outOffset + done] = step(in[$N + done])", from)
          .endControlFlow()
          .build();
    }
    if (!isSplit()) {
      return method
          .addCode(
              bodies.loop(
                  groups.get(0),
                  CodeBlock.of("in[$N + i]", from),
                  CodeBlock.of("out[outOffset + i]")))
          .build();
    }
    return method
        .addStatement("int done = 0")
        .beginControlFlow("while (done < count)")
        .addStatement("int length = $T.min(BLOCK, count - done)", Math.class)
        .addStatement("$T.arraycopy(in, $N + done, inBlock, 0, length)", System.class, from)
        .addCode(eachGroup("run", "length"))
        .addStatement("$T.arraycopy(outBlock, 0, out, outOffset + done, length)", System.class)
        .addStatement("done += length")
        .endControlFlow()
        .build();
  }

  private void groupMethods(SectionGroup group) {
    type.addMethod(
        MethodSpec.methodBuilder("prime" + group.suffix())
            .addJavadoc("Primes sections $L.\n\n@param sample the steady input\n", group.span())
            .addModifiers(PRIVATE)
            .addParameter(input.type(), "sample")
            .addCode(bodies.prime(group))
            .build());
    type.addMethod(
        MethodSpec.methodBuilder("run" + group.suffix())
            .addJavadoc(
                "Runs sections $L.\n\n@param count the samples in the block\n", group.span())
            .addModifiers(PRIVATE)
            .addParameter(int.class, "count")
            .addCode(bodies.loop(group, CodeBlock.of("inBlock[i]"), CodeBlock.of("outBlock[i]")))
            .build());
  }

  private CodeBlock eachGroup(String verb, String argument) {
    CodeBlock.Builder calls = CodeBlock.builder();
    groups.forEach(group -> calls.addStatement("$N($L)", verb + group.suffix(), argument));
    return calls.build();
  }

  private static MethodSpec.Builder method(String name) {
    return MethodSpec.methodBuilder(name).addModifiers(PUBLIC);
  }

  private String inputRange() {
    if (datapath.isFloat()) {
      return "a finite value; full scale is 1";
    }
    Op.Input port = datapath.input();
    return (port.unsigned() ? "read as unsigned, " : "")
        + span(port.codes())
        + (port.bits() == Short.SIZE || port.bits() == Integer.SIZE
            ? ""
            : "; any other is clamped");
  }

  private String outputRange() {
    if (datapath.isFloat()) {
      return datapath.node(datapath.outputNode()).op() instanceof Op.Clamp
          ? "the output, " + Captions.limits(datapath)
          : "the output, which is not clamped";
    }
    return "the output, "
        + (datapath.outputOffset() == 0 ? "" : "to be read as unsigned, ")
        + Captions.limits(datapath);
  }

  private static String span(Range range) {
    return "from " + range.min() + " to " + range.max();
  }
}
