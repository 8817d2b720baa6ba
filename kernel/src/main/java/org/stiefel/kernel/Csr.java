package org.stiefel.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sparse matrix in compressed rows, with the columns of each row ascending and distinct. The
 * transpose of a complex one is its conjugate transpose.
 */
public final class Csr {
  public final int rows;
  public final int columns;
  public final int[] starts;
  public final int[] indices;

  /** The entries, or their real parts. */
  public final double[] values;

  /** Null for a real matrix. */
  private final double @Nullable [] imaginary;

  /** A real matrix over the three arrays, which are neither copied nor checked. */
  public Csr(int rows, int columns, int[] starts, int[] indices, double[] values) {
    this(rows, columns, starts, indices, values, null);
  }

  private Csr(
      int rows,
      int columns,
      int[] starts,
      int[] indices,
      double[] values,
      double @Nullable [] imaginary) {
    this.imaginary = imaginary;
    this.rows = rows;
    this.columns = columns;
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  /** Assembles the first {@code count} entries, given in any order; duplicates are added up. */
  public static Csr assemble(
      int rows, int columns, int count, int[] row, int[] column, double[] value) {
    Csr sorted = bucket(columns, rows, count, column, row, value).transpose();
    int kept = 0;
    for (int i = 0, from = 0; i < rows; i++) {
      int to = sorted.starts[i + 1];
      for (int e = from; e < to; e++) {
        if (kept > sorted.starts[i] && sorted.indices[kept - 1] == sorted.indices[e]) {
          sorted.values[kept - 1] += sorted.values[e];
        } else {
          sorted.indices[kept] = sorted.indices[e];
          sorted.values[kept++] = sorted.values[e];
        }
      }
      sorted.starts[i + 1] = kept;
      from = to;
    }
    return sorted;
  }

  /** A stable counting sort of entries by their major index, which becomes the row. */
  private static Csr bucket(
      int height, int width, int count, int[] major, int[] minor, double[] value) {
    int[] starts = new int[height + 1];
    for (int e = 0; e < count; e++) {
      starts[major[e] + 1]++;
    }
    for (int i = 0; i < height; i++) {
      starts[i + 1] += starts[i];
    }
    int[] next = starts.clone();
    Csr result = new Csr(height, width, starts, new int[count], new double[count]);
    for (int e = 0; e < count; e++) {
      int at = next[major[e]]++;
      result.indices[at] = minor[e];
      result.values[at] = value[e];
    }
    return result;
  }

  public int entries() {
    return starts[rows];
  }

  public Field field() {
    return imaginary == null ? Field.REAL : Field.COMPLEX;
  }

  /** The matrix with this pattern, which it shares, and other real and imaginary parts. */
  public Csr with(double[] real, double @Nullable [] imaginaryParts) {
    return new Csr(rows, columns, starts, indices, real, imaginaryParts);
  }

  /** The real part, which shares this matrix's arrays. */
  public Csr real() {
    return with(values, null);
  }

  /** The imaginary part, with the same pattern. */
  public Csr imaginary() {
    return with(imaginary == null ? new double[entries()] : imaginary, null);
  }

  /** The imaginary part of the stored entry at this index. */
  public double imaginary(int entry) {
    return imaginary == null ? 0 : imaginary[entry];
  }

  /** The absolute value of the stored entry at this index. */
  public double modulus(int entry) {
    return imaginary == null
        ? Math.abs(values[entry])
        : Complexes.modulus(values[entry], imaginary[entry]);
  }

  /** The stored entries as one row, which the caller must not change. */
  public Dense stored() {
    Dense real = new Dense(1, entries(), values);
    return imaginary == null ? real : Complexes.of(real, new Dense(1, entries(), imaginary));
  }

  /** The index of an entry among the stored ones; negative if it is not stored. */
  public int find(int row, int column) {
    return Arrays.binarySearch(indices, starts[row], starts[row + 1], column);
  }

  /** An entry, or its real part. */
  public double get(int row, int column) {
    int at = find(row, column);
    return at < 0 ? 0 : values[at];
  }

  public Csr conjugate() {
    return imaginary == null
        ? this
        : with(values, new Dense(1, entries(), imaginary).copy().scale(-1).data);
  }

  public Csr transpose() {
    int[] row = new int[entries()];
    for (int i = 0; i < rows; i++) {
      Arrays.fill(row, starts[i], starts[i + 1], i);
    }
    Csr real = bucket(columns, rows, entries(), indices, row, values);
    return imaginary == null
        ? real
        : real.with(real.values, bucket(columns, rows, entries(), indices, row, imaginary).values)
            .conjugate();
  }

  public Dense toDense() {
    return denseRows(0, rows);
  }

  /** The rows {@code from} inclusive to {@code to} exclusive, with all their entries. */
  public Dense denseRows(int from, int to) {
    Dense result = field().zeros(to - from, columns);
    for (int i = from; i < to; i++) {
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        result.set(i - from, indices[e], values[e], imaginary(e));
      }
    }
    return result;
  }

  /** Y = weight · this · X + keep · Y. Y must not overlap X. */
  public Dense multiply(double weight, Dense x, double keep, Dense y) {
    requireShapes(x, y);
    return run(weight, x, 0, keep, y);
  }

  /**
   * Y = weight · this · X + shift · X + keep · Y for a square matrix, which is one step of a
   * Chebyshev recurrence. With keep = 0, Y is not read. Y must not overlap X.
   */
  public Dense multiply(double weight, Dense x, double shift, double keep, Dense y) {
    if (rows != columns) {
      throw Refusal.of("cannot shift a " + rows + "×" + columns + " matrix: it is not square");
    }
    requireShapes(x, y);
    return run(weight, x, shift, keep, y);
  }

  private Dense run(double weight, Dense x, double shift, double keep, Dense y) {
    if (imaginary != null && !y.isComplex()) {
      throw new IllegalArgumentException("a real matrix cannot take a complex product");
    }
    new SparseProduct(weight, this, y.partsOf(x), shift, keep, y.parts()).run();
    return y;
  }

  private void requireShapes(Dense x, Dense y) {
    if (x.rows != columns || y.rows != rows || y.columns != x.columns) {
      throw Refusal.of(
          "cannot multiply a " + rows + "×" + columns + " matrix by a " + x.shape() + " matrix");
    }
  }
}
