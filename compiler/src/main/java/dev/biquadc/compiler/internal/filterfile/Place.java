package dev.biquadc.compiler.internal.filterfile;

import dev.biquadc.compiler.Diagnostic;

/** Where something was written: a line of the filter file, or an override (line 0). */
record Place(String source, int line) {
  Diagnostic says(String message, String hint) {
    return new Diagnostic(source, line, message, hint);
  }
}
