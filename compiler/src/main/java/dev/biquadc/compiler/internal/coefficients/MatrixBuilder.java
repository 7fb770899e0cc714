package dev.biquadc.compiler.internal.coefficients;

import dev.biquadc.compiler.internal.coefficients.NumberMatrix.MatrixForm;
import dev.biquadc.compiler.internal.coefficients.NumberMatrix.MatrixRow;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers the items of one bracket into rows. */
final class MatrixBuilder {
  /** The most values that are copied from a variable or by an operator, which bounds the work. */
  static final int MOST_COPIED = 1024;

  private final List<MatrixRow> rows = new ArrayList<>();
  private final List<NumberMatrix> items = new ArrayList<>();
  private @Nullable MatrixRow open;
  private boolean commas;
  private boolean divided;
  private boolean hexadecimal;
  private int copied;

  void comma() {
    commas = true;
  }

  void endRow(boolean bySemicolon) {
    open = null;
    divided |= bySemicolon;
  }

  /** An inner list is a row however it wraps. A variable continues the row, as in MATLAB. */
  void add(NumberMatrix item, boolean named, Token place) {
    items.add(item);
    hexadecimal |= item.hexadecimal();
    copied += named && !item.isScalar() ? item.size() : 0;
    if (copied > MOST_COPIED) {
      throw place.error(
          place.quoted() + " makes this too long for a filter", "give the numbers themselves");
    }
    if (item.isScalar()
        || (!item.isTwoDimensional() && item.size() > 0 && (open != null || (named && !commas)))) {
      if (open == null) {
        open = new MatrixRow(place.line(), new ArrayList<>());
        rows.add(open);
      }
      open.values().addAll(item.values());
    } else if (item.size() > 0) {
      endRow(true);
      rows.addAll(
          item.form() == MatrixForm.ROWS
              ? item.rows()
              : List.of(new MatrixRow(place.line(), item.values())));
    }
  }

  NumberMatrix build() {
    return new NumberMatrix(
        List.copyOf(rows),
        divided ? MatrixForm.ROWS : commas ? MatrixForm.LIST : MatrixForm.VECTOR,
        hexadecimal);
  }

  /** Round brackets, or none, leave a single item as it is. */
  NumberMatrix unwrapped() {
    return items.size() == 1 ? items.get(0) : build();
  }
}
