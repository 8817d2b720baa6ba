package org.stiefel.kernel;

/** The row operations of eliminations, in either field. A real matrix takes only real factors. */
public final class Rows {
  private Rows() {}

  /** Subtracts a multiple of another row from a row, in the columns from {@code from} on. */
  static void subtract(Dense x, int row, double real, double imaginary, int other, int from) {
    Dense parts = x.parts();
    int first = x.field().parts() * from;
    int to = parts.index(row, first);
    int at = parts.index(other, first);
    if (imaginary == 0) {
      Entrywise.combine(1, parts.data, to, -real, parts.data, at, parts.columns - first);
    } else {
      Complexes.addMultiple(
          parts.data, to, -real, -imaginary, parts.data, at, parts.columns - first);
    }
  }

  /** Multiplies a row by a number, in the columns from {@code from} on. */
  public static void scale(Dense x, int row, double real, double imaginary, int from) {
    Dense parts = x.parts();
    int first = x.field().parts() * from;
    int at = parts.index(row, first);
    if (imaginary == 0) {
      Entrywise.combine(0, parts.data, at, real, parts.data, at, parts.columns - first);
    } else {
      Complexes.scale(parts.data, at, real, imaginary, parts.columns - first);
    }
  }

  static void exchange(Dense x, int row, int other) {
    Dense parts = x.parts();
    for (int j = 0; row != other && j < parts.columns; j++) {
      double entry = parts.get(row, j);
      parts.set(row, j, parts.get(other, j));
      parts.set(other, j, entry);
    }
  }
}
