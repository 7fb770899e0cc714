package dev.biquadc.codegen.internal.jvm;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.biquadc.codegen.internal.WideSum;
import java.util.List;

/** The arrays and methods that a class needs for its sums of over 64 bits. */
final class WideMembers {
  static final WideSum.Functions FUNCTIONS =
      new WideSum.Functions("wideAdd", "wideCarry", "wideBits");

  private WideMembers() {}

  /** The arrays are fields, so that filtering allocates nothing. */
  static void addTo(TypeSpec.Builder type, List<WideSum> sums) {
    for (WideSum sum : sums) {
      type.addField(
          FieldSpec.builder(long[].class, sum.name(), PRIVATE, FINAL)
              .addJavadoc("Room for a sum of over 64 bits, where element i counts 2^(32 i).\n")
              .initializer("new $T[$L]", long.class, sum.columns())
              .build());
    }
    if (!sums.isEmpty()) {
      type.addMethods(List.of(add(), carry(), bits()));
    }
  }

  private static MethodSpec.Builder method(String name, String doc) {
    return MethodSpec.methodBuilder(name)
        .addJavadoc("$L\n\n@param sum the columns, the lowest first\n", doc)
        .addModifiers(PRIVATE, STATIC)
        .addParameter(long[].class, "sum");
  }

  private static MethodSpec add() {
    return method(
            FUNCTIONS.add(),
            "Adds v * k * 2^(32 column). A column has room for its carries, so they can wait.")
        .addJavadoc(
            "@param column where the product starts\n@param v a value\n@param k a constant\n")
        .addParameter(int.class, "column")
        .addParameter(long.class, "v")
        .addParameter(int.class, "k")
        .addStatement("long low = (v & 0xFFFFFFFFL) * k")
        .addStatement("long high = (v >> 32) * k + (low >> 32)")
        .addStatement("sum[column] += low & 0xFFFFFFFFL")
        .addStatement("sum[column + 1] += high & 0xFFFFFFFFL")
        .addStatement("sum[column + 2] += high >> 32")
        .build();
  }

  private static MethodSpec carry() {
    return method(
            FUNCTIONS.carry(),
            "Passes the carries up. That leaves 32 bits in each column, and the sign in the top one.")
        .addJavadoc("@param columns how many there are\n")
        .addParameter(int.class, "columns")
        .beginControlFlow("for (int i = 0; i + 1 < columns; i++)")
        .addStatement("sum[i + 1] += sum[i] >> 32")
        .addStatement("sum[i] &= 0xFFFFFFFFL")
        .endControlFlow()
        .build();
  }

  private static MethodSpec bits() {
    return method(FUNCTIONS.bits(), "Reads a sum whose carries have been passed.")
        .addJavadoc("@param i a column\n@param n a bit of it\n@return the 64 bits from there up\n")
        .returns(long.class)
        .addParameter(int.class, "i")
        .addParameter(int.class, "n")
        .addStatement("return (sum[i + 2] << 32 | sum[i + 1]) << (32 - n) | sum[i] >> n")
        .build();
  }
}
