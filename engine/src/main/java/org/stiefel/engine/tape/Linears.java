package org.stiefel.engine.tape;

import java.util.Arrays;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/**
 * The linear maps that only move or add up entries. A vector is a column. A transpose conjugates.
 */
public enum Linears implements Linear {
  COPY,
  NEGATE,
  TRANSPOSE,
  CONJUGATE,
  /** The real part, from a complex register to a real one. */
  REAL,
  /** A copy the other way. */
  COMPLEX,
  /** The sum of all entries. */
  TOTAL,
  /** A number in every entry. */
  FILL,
  ROW_SUMS,
  /** The sums of the rows of the transpose. */
  COLUMN_SUMS,
  /** The diagonal of a square matrix. */
  DIAGONAL,
  /** The diagonal matrix of a vector. */
  EMBED,
  /** A vector in every column. */
  SPREAD_ROWS,
  /** The transpose of a vector in every row. */
  SPREAD_COLUMNS;

  @Override
  public void push(Dense x, double keep, Dense out) {
    switch (this) {
      case COPY, COMPLEX -> out.combine(keep, 1, x);
      case CONJUGATE -> out.combine(keep, 1, x.copy().conjugate());
      case REAL -> out.combine(keep, 1, x.real());
      case NEGATE -> out.combine(keep, -1, x);
      case TRANSPOSE -> out.combine(keep, 1, x.transpose());
      case TOTAL -> Loops.fill(Loops.total(x), keep, out);
      case FILL -> Loops.fill(x, keep, out);
      case ROW_SUMS -> Products.multiply(1, x, ones(x.columns, 1), keep, out);
      case COLUMN_SUMS -> Products.multiplyTransposed(1, x, ones(x.rows, 1), keep, out);
      case DIAGONAL -> out.combine(keep, 1, diagonal(x));
      case EMBED -> embed(x, keep == 0 ? out.clear() : out);
      case SPREAD_ROWS -> Products.multiply(1, x, ones(1, out.columns), keep, out);
      case SPREAD_COLUMNS -> Products.multiply(1, ones(out.rows, 1), x.transpose(), keep, out);
    }
  }

  @Override
  public void pull(Dense g, double keep, Dense out) {
    adjoint().push(g, keep, out);
  }

  private Linears adjoint() {
    return switch (this) {
      case COPY, NEGATE, TRANSPOSE, CONJUGATE -> this;
      case REAL -> COMPLEX;
      case COMPLEX -> REAL;
      case TOTAL -> FILL;
      case FILL -> TOTAL;
      case ROW_SUMS -> SPREAD_ROWS;
      case SPREAD_ROWS -> ROW_SUMS;
      case COLUMN_SUMS -> SPREAD_COLUMNS;
      case SPREAD_COLUMNS -> COLUMN_SUMS;
      case DIAGONAL -> EMBED;
      case EMBED -> DIAGONAL;
    };
  }

  /** A matrix of ones. */
  public static Dense ones(int rows, int columns) {
    Dense ones = new Dense(rows, columns);
    Arrays.fill(ones.data, 1);
    return ones;
  }

  private static Dense diagonal(Dense x) {
    Dense column = x.field().zeros(x.rows, 1);
    for (int i = 0; i < x.rows; i++) {
      column.set(i, 0, x.real(i, i), x.imaginary(i, i));
    }
    return column;
  }

  private static void embed(Dense vector, Dense out) {
    for (int i = 0; i < vector.rows; i++) {
      out.set(
          i, i, out.real(i, i) + vector.real(i, 0), out.imaginary(i, i) + vector.imaginary(i, 0));
    }
  }
}
