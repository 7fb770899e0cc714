package dev.biquadc.codegen.internal.jvm;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.TypeName;
import dev.biquadc.quantize.datapath.Datapath;
import java.math.BigDecimal;
import java.math.MathContext;

/** The types of generated Java. */
enum JavaType {
  SHORT,
  INT,
  LONG,
  FLOAT,
  DOUBLE;

  /**
   * The type of every node that is not wide. Java's long wraps by definition and holds any range,
   * so each sum is exact as written.
   */
  static JavaType node(Datapath datapath) {
    return switch (datapath.numbers()) {
      case INTEGER -> LONG;
      case FLOAT32 -> FLOAT;
      case FLOAT64 -> DOUBLE;
    };
  }

  static JavaType input(Datapath datapath) {
    return datapath.isFloat() ? node(datapath) : sample(datapath.input().bits());
  }

  static JavaType output(Datapath datapath) {
    return datapath.isFloat() ? node(datapath) : sample(datapath.output().bits());
  }

  private static JavaType sample(int bits) {
    return bits <= Short.SIZE ? SHORT : INT;
  }

  TypeName type() {
    return switch (this) {
      case SHORT -> TypeName.SHORT;
      case INT -> TypeName.INT;
      case LONG -> TypeName.LONG;
      case FLOAT -> TypeName.FLOAT;
      case DOUBLE -> TypeName.DOUBLE;
    };
  }

  TypeName array() {
    return ArrayTypeName.of(type());
  }

  /** A literal for use beside a long. */
  static String integer(long value) {
    return value + (value == (int) value ? "" : "L");
  }

  /** A sample or a real coefficient. An unsigned code is cast to the word that has its bits. */
  String literal(double value) {
    long code = (long) value;
    return switch (this) {
      case SHORT -> (code == (short) code ? "" : "(short) ") + code;
      case INT -> (code == (int) code ? "" : "(int) ") + integer(code);
      case LONG -> integer(code);
      case FLOAT -> (Math.copySign(1, value) < 0 ? "-" : "") + shortest(Math.abs(value)) + "f";
      case DOUBLE -> (Math.copySign(1, value) < 0 ? "-" : "") + shortest(Math.abs(value));
    };
  }

  /** The fewest digits that read back. Those of Double.toString differ between JDKs. */
  private String shortest(double size) {
    double wanted = this == FLOAT ? (float) size : size;
    BigDecimal exact = new BigDecimal(wanted);
    for (int digits = 1; ; digits++) {
      String text = exact.round(new MathContext(digits)).toString().replace('E', 'e');
      if ((this == FLOAT ? Float.parseFloat(text) : Double.parseDouble(text)) == wanted) {
        return text.matches("\\d+") ? text + ".0" : text;
      }
    }
  }
}
