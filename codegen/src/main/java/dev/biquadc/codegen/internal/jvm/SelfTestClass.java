package dev.biquadc.codegen.internal.jvm;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.biquadc.codegen.internal.TestVectors;
import dev.biquadc.quantize.QuantizedFilter;
import java.util.List;

/** A program that checks the generated class against the simulator's answers. */
final class SelfTestClass {
  private SelfTestClass() {}

  static TypeSpec of(QuantizedFilter filter, ClassName tested) {
    TestVectors vectors = TestVectors.of(filter);
    JavaType input = JavaType.input(filter.datapath());
    JavaType output = JavaType.output(filter.datapath());
    return TypeSpec.classBuilder(tested.simpleName() + "SelfTest")
        .addJavadoc("Checks {@link $T} against biquadc's simulator, bit for bit.\n", tested)
        .addModifiers(PUBLIC, FINAL)
        .addField(table(input, "INPUT", "Holds " + TestVectors.CONTENT, vectors.input()))
        .addField(table(output, "OUTPUT", "The answer from silence", vectors.output()))
        .addField(
            FieldSpec.builder(input.type(), "LEVEL", PRIVATE, STATIC, FINAL)
                .addJavadoc("The sample to prime with.\n")
                .initializer("$L", input.literal(vectors.primeLevel()))
                .build())
        .addField(
            table(
                output, "PRIMED", "The start of the answer after priming", vectors.primedOutput()))
        .addMethod(
            MethodSpec.constructorBuilder()
                .addJavadoc("There are no instances.\n")
                .addModifiers(PRIVATE)
                .build())
        .addMethod(main(tested))
        .addMethod(check(tested, output))
        .addMethod(expect(output))
        .build();
  }

  private static FieldSpec table(JavaType type, String name, String doc, List<Double> values) {
    CodeBlock literals =
        values.stream()
            .map(value -> CodeBlock.of("$L", type.literal(value)))
            .collect(CodeBlock.joining(",$W"));
    return FieldSpec.builder(type.array(), name, PRIVATE, STATIC, FINAL)
        .addJavadoc("$L.\n", doc.replace(", a ", ",\na "))
        .initializer("{\n    $L\n}", literals)
        .build();
  }

  private static MethodSpec main(ClassName tested) {
    return MethodSpec.methodBuilder("main")
        .addJavadoc(
            "Prints PASS, or else prints FAIL and exits with status 1.\n\n@param args ignored\n")
        .addModifiers(PUBLIC, STATIC)
        .addParameter(String[].class, "args")
        .addCode(
            """
            try {
              check();
              System.out.println("$1L: PASS");
            } catch (AssertionError e) {
              System.out.println("$1L: FAIL: " + e.getMessage());
              System.exit(1);
            }
            """,
            tested.simpleName())
        .build();
  }

  private static MethodSpec check(ClassName tested, JavaType output) {
    return MethodSpec.methodBuilder("check")
        .addJavadoc(
            """
            Runs the test, for a unit test or an app to call.

            @throws AssertionError at the first sample that differs
            """)
        .addModifiers(PUBLIC, STATIC)
        .addCode(
            """
            $1T filter = new $1T();
            for (int n = 0; n < INPUT.length; n++) {
              expect("step", n, OUTPUT[n], filter.step(INPUT[n]));
            }

            filter.prime(LEVEL);
            for (int n = 0; n < PRIMED.length; n++) {
              expect("prime", n, PRIMED[n], filter.step(INPUT[n]));
            }

            // Blocks of growing length, so that the state has to carry over between them.
            filter.reset();
            $2T[] out = new $2T[INPUT.length];
            for (int n = 0, count = 1; n < INPUT.length; n += count, count *= 3) {
              filter.process(INPUT, n, out, n, Math.min(count, INPUT.length - n));
            }
            for (int n = 0; n < INPUT.length; n++) {
              expect("reset and process", n, OUTPUT[n], out[n]);
            }
            """,
            tested,
            output.type())
        .build();
  }

  private static MethodSpec expect(JavaType output) {
    return MethodSpec.methodBuilder("expect")
        .addJavadoc(
            """
            Compares one sample.

            @param what the method under test
            @param n the sample's index
            @param wanted the simulator's answer
            @param got the filter's
            """)
        .addModifiers(PRIVATE, STATIC)
        .addParameter(String.class, "what")
        .addParameter(int.class, "n")
        .addParameter(output.type(), "wanted")
        .addParameter(output.type(), "got")
        .addCode(
            """
            if ($T.compare(got, wanted) != 0) {
              throw new AssertionError(what + ": sample " + n + " is " + got + ", not " + wanted);
            }
            """,
            output.type().box())
        .build();
  }
}
