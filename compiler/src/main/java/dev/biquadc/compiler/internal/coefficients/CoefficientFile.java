package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Nesting;
import dev.biquadc.compiler.internal.io.TextSource;
import dev.biquadc.compiler.internal.io.Typography;
import java.nio.file.Path;
import java.util.Optional;

/** A file of coefficients, and what the user has said about it. */
public record CoefficientFile(
    Path file, Optional<Layout> layout, Optional<Integer> postShift, double sampleRateHz) {
  /** The most that a sensible file holds, many times over. */
  private static final int MAX_CHARS = 1 << 18;

  /**
   * Reads it.
   *
   * @throws InputException if it is faulty, or can mean more than one filter
   */
  public Imported read() {
    Span text = Span.of(file, Typography.plain(TextSource.readAll(file, MAX_CHARS)));
    Nesting.requireShallow(file, text.all());
    Imported imported = layout.map(given -> as(given, text)).orElseGet(() -> detected(text));
    if (postShift.isPresent() && !imported.layout().isShifted()) {
      throw new InputException(
          file,
          "post_shift has no effect on " + imported.layout().describe(),
          "leave it out, or give the layout of an integer table");
    }
    return imported;
  }

  private Imported as(Layout given, Span text) {
    return switch (given) {
      case JSON -> JsonFile.read(text);
      case MATLAB -> Variables.read(text, given);
      case FCF -> FcfFile.read(text);
      case FDACOEFS -> CSource.header(text);
      case MINIDSP -> NamedValues.read(text, layout);
      case EQUALIZER_APO -> ApoFile.read(text, sampleRateHz);
      case SOS, SOS5, BA, CMSIS_F32, CMSIS_Q15, CMSIS_Q31 -> detected(text);
    };
  }

  /** The layouts that are only rows of numbers can stand in any of these wrappings. */
  private Imported detected(Span text) {
    Rows rows = new Rows(layout, postShift);
    // A spreadsheet's #DIV/0! is a faulty value; as a comment it would take a section away.
    Span code =
        text.without("^\\h*+(?:#(?!(?:N/A|DIV/0!|[a-z]++[!?]|#{3,}+)[,;\\t])|%|//).*|^```.*");
    if (code.has("\"(?:sos|b|poles)\"\\s*+:")) {
      return plainly(JsonFile.read(text));
    } else if (code.has("^\\h*+(?:filter\\h*+\\d*+|preamp)\\h*+:\\h*+(?:on\\b|off\\b|[-+\\d])")) {
      return plainly(ApoFile.read(text, sampleRateHz));
    } else if (CSource.isSource(code)) {
      return CSource.isHeader(text) ? plainly(CSource.header(text)) : CSource.table(text, rows);
    } else if (code.has("\\bb0\\h*+=")) {
      return NamedValues.read(text, layout);
    } else if (code.has("(?:sos\\hmatrix|numerator)\\h*+:")) {
      return plainly(FcfFile.read(text));
    } else if (Variables.areIn(code)) {
      return Variables.read(text, rows);
    }
    return code.has("^\\h*+(?:\\(|\\[|\\{|(?:np\\.)?array\\()[\\s(\\[{]*+(?:array|np\\.|[-+.\\d])")
        ? rows.read(Matrix.afterTitle(code))
        : NumberTable.read(code, rows);
  }

  /** A file that says what it is cannot be overridden into mere rows. */
  private Imported plainly(Imported imported) {
    if (layout.isPresent()) {
      throw new InputException(
          file,
          "holds "
              + imported.layout().describe()
              + ", and cannot be read as "
              + layout.get().word(),
          "leave layout out");
    }
    return imported;
  }
}
