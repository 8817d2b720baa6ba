package org.stiefel.kernel;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A mutable row-major matrix, or a window on one. Entry (i, j) of a real one is {@code
 * data[index(i, j)]}.
 *
 * <p>A complex one has its entries in {@link #parts}, and an empty {@link #data}, so that code for
 * real entries fails on it and never sees half of them. Its transpose is the conjugate transpose,
 * symmetric means Hermitian, and a result that is a double is the real part. A real matrix may
 * stand for a complex one wherever it is only read.
 */
public final class Dense {
  /** The longest array that every JVM allocates. */
  public static final int MAX_ENTRIES = Integer.MAX_VALUE - 8;

  private static final double[] NONE = {};

  public final int rows;
  public final int columns;
  public final double[] data;
  public final int offset;
  public final int stride;

  /** Null for a real matrix. */
  private final @Nullable Dense parts;

  /** A real matrix of zeros. */
  public Dense(int rows, int columns) {
    this(rows, columns, new double[length(rows, columns, Field.REAL)]);
  }

  /** A real matrix over {@code data}, which is not copied. */
  public Dense(int rows, int columns, double[] data) {
    this(rows, columns, data, 0, columns);
  }

  Dense(int rows, int columns, double[] data, int offset, int stride) {
    this.rows = rows;
    this.columns = columns;
    this.data = data;
    this.offset = offset;
    this.stride = stride;
    parts = null;
  }

  /** The complex matrix with these parts. */
  Dense(Dense parts) {
    rows = parts.rows;
    columns = parts.columns / 2;
    data = NONE;
    offset = 0;
    stride = 0;
    this.parts = parts;
  }

  /** The doubles that a matrix of this shape takes. */
  static int length(int rows, int columns, Field field) {
    if (rows < 0 || columns < 0 || (long) rows * columns > MAX_ENTRIES / field.parts()) {
      throw Refusal.of(
          "a dense matrix cannot be "
              + rows
              + "×"
              + columns
              + ": it holds at most "
              + MAX_ENTRIES / field.parts()
              + " entries");
    }
    return rows * columns * field.parts();
  }

  /** The first columns of the identity matrix. */
  public static Dense identity(int rows, int columns) {
    return Field.REAL.identity(rows, columns);
  }

  /** Independent entries, uniform on (−1, 1). */
  public static Dense random(int rows, int columns, SplittableRandom random) {
    return Field.REAL.random(rows, columns, random);
  }

  public Field field() {
    return parts == null ? Field.REAL : Field.COMPLEX;
  }

  public boolean isComplex() {
    return parts != null;
  }

  /**
   * The storage as a real matrix: this one itself, or a window with the real and the imaginary part
   * of each entry side by side, in twice the columns.
   */
  public Dense parts() {
    return parts == null ? this : parts;
  }

  /** This matrix, or a complex copy if it is real and the field is not. */
  public Dense in(Field field) {
    return field == Field.REAL || isComplex() ? this : Complexes.of(this, null);
  }

  /** A copy that can also hold the numbers of this field. */
  public Dense copyIn(Field field) {
    return field == Field.REAL || isComplex() ? copy() : in(field);
  }

  /** A matrix of zeros with the same shape and field. */
  public Dense zerosLike() {
    return field().zeros(rows, columns);
  }

  public int index(int row, int column) {
    return offset + row * stride + column;
  }

  public double get(int row, int column) {
    return data[offset + row * stride + column];
  }

  public void set(int row, int column, double value) {
    data[offset + row * stride + column] = value;
  }

  public void increment(int row, int column, double value) {
    data[offset + row * stride + column] += value;
  }

  /** The real part of an entry of either field. */
  public double real(int row, int column) {
    return parts == null ? get(row, column) : parts.get(row, 2 * column);
  }

  public double imaginary(int row, int column) {
    return parts == null ? 0 : parts.get(row, 2 * column + 1);
  }

  public double modulus(int row, int column) {
    return parts == null
        ? Math.abs(get(row, column))
        : Complexes.modulus(real(row, column), imaginary(row, column));
  }

  /** Adds to the real part of an entry of either field. */
  public void addToReal(int row, int column, double value) {
    parts().increment(row, field().parts() * column, value);
  }

  /** Sets an entry of either field; a real matrix ignores the imaginary part. */
  public void set(int row, int column, double real, double imaginary) {
    if (parts == null) {
      set(row, column, real);
    } else {
      parts.set(row, 2 * column, real);
      parts.set(row, 2 * column + 1, imaginary);
    }
  }

  /** A window that shares this matrix's entries. */
  public Dense window(int row, int column, int height, int width) {
    return parts == null
        ? new Dense(height, width, data, index(row, column), stride)
        : new Dense(parts.window(row, 2 * column, height, 2 * width));
  }

  /** A window on the columns {@code from} inclusive to {@code to} exclusive. */
  public Dense columns(int from, int to) {
    return window(0, from, rows, to - from);
  }

  /** A window on the rows {@code from} inclusive to {@code to} exclusive. */
  public Dense rows(int from, int to) {
    return window(from, 0, to - from, columns);
  }

  /** A window that shows one row as a matrix of this shape. */
  public Dense folded(int row, int height, int width) {
    return parts == null
        ? new Dense(height, width, data, index(row, 0), width)
        : new Dense(parts.folded(row, height, 2 * width));
  }

  public Dense copy() {
    return zerosLike().set(this);
  }

  /** Overwrites this matrix with {@code x}. */
  public Dense set(Dense x) {
    return combine(0, 1, x);
  }

  /** Sets every entry to zero. */
  public Dense clear() {
    Entrywise.clear(parts());
    return this;
  }

  /** Multiplies this matrix by {@code factor} in place. */
  public Dense scale(double factor) {
    return combine(0, factor, this);
  }

  /** Adds {@code weight · x} in place. */
  public Dense add(double weight, Dense x) {
    return combine(1, weight, x);
  }

  /** Becomes {@code keep · this + weight · x}; with keep = 0 the old entries are not read. */
  public Dense combine(double keep, double weight, Dense x) {
    Entrywise.combine(keep, parts(), weight, partsOf(x));
    return this;
  }

  /** Becomes {@code keep · this + weight · diag(factors) · x}. */
  public Dense combineRows(double keep, double weight, double[] factors, Dense x) {
    Entrywise.combineRows(keep, parts(), weight, factors, partsOf(x));
    return this;
  }

  /** The parts of a matrix whose entries are to go into this one. */
  Dense partsOf(Dense x) {
    if (parts == null && x.parts != null) {
      throw new IllegalArgumentException("a real matrix cannot take complex entries");
    }
    return parts == null ? x : x.in(Field.COMPLEX).parts();
  }

  /** Adds {@code value} to each diagonal entry in place. */
  public Dense addDiagonal(double value) {
    for (int i = 0; i < Math.min(rows, columns); i++) {
      addToReal(i, i, value);
    }
    return this;
  }

  /** Applies a function to each entry of a real matrix in place. */
  public Dense map(DoubleUnaryOperator function) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0, at = index(i, 0); j < columns; j++) {
        data[at + j] = function.applyAsDouble(data[at + j]);
      }
    }
    return this;
  }

  /** Multiplies each part by a random number, uniform on (−2, 2), in place. */
  public Dense jitter(SplittableRandom random) {
    for (int i = 0; i < rows; i++) {
      parts().jitterRow(parts().index(i, 0), random);
    }
    return this;
  }

  private void jitterRow(int at, SplittableRandom random) {
    for (int j = 0; j < columns; j++) {
      data[at + j] *= 4 * random.nextDouble() - 2;
    }
  }

  /** Σᵢ w(i)·|xᵢⱼ|² for each column j. */
  public double[] columnSquares(IntToDoubleFunction weight) {
    double[] sums = Entrywise.columnSquares(parts(), weight);
    return parts == null ? sums : Complexes.addPairs(sums, new double[columns]);
  }

  /** Adds the dot product of each column with that of Y to its entry of {@code sums}. */
  public void addColumnDots(Dense y, double[] sums) {
    double[] ofParts = parts == null ? sums : new double[parts.columns];
    Entrywise.addColumnDots(parts(), partsOf(y), ofParts);
    if (parts != null) {
      Complexes.addPairs(ofParts, sums);
    }
  }

  /** A real matrix with the absolute value of each entry. */
  public Dense abs() {
    return parts == null ? copy().map(Math::abs) : Complexes.map(this, Complexes::modulus);
  }

  /** A real matrix with the square of that. */
  public Dense squares() {
    return Complexes.map(this, (real, imaginary) -> real * real + imaginary * imaginary);
  }

  /** A copy of the real part. */
  public Dense real() {
    return parts == null ? copy() : Complexes.map(this, (real, imaginary) -> real);
  }

  /** A copy of the imaginary part. */
  public Dense imaginary() {
    return Complexes.map(this, (real, imaginary) -> imaginary);
  }

  /** Conjugates each entry in place. */
  public Dense conjugate() {
    if (parts != null) {
      Complexes.conjugate(parts);
    }
    return this;
  }

  /** A real number for each entry. */
  @FunctionalInterface
  public interface Divisors {
    double at(int row, int column);
  }

  /** Divides each entry by a number of its own in place. */
  public Dense divide(Divisors divisors) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        double divisor = divisors.at(i, j);
        set(i, j, real(i, j) / divisor, imaginary(i, j) / divisor);
      }
    }
    return this;
  }

  /** Multiplies column j by {@code factors[j]} in place. */
  public Dense scaleColumns(double[] factors) {
    if (parts != null) {
      parts.scaleColumns(Complexes.twice(factors, columns));
      return this;
    }
    for (int i = 0; i < rows; i++) {
      for (int j = 0, at = index(i, 0); j < columns; j++) {
        data[at + j] *= factors[j];
      }
    }
    return this;
  }

  /** Becomes (this + thisᵀ) / 2. */
  public Dense symmetrize() {
    if (parts != null) {
      return combine(0.5, 0.5, transpose());
    }
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < i; j++) {
        double mean = 0.5 * get(i, j) + 0.5 * get(j, i);
        set(i, j, mean);
        set(j, i, mean);
      }
    }
    return this;
  }

  /** The largest difference between an entry of a square matrix and its mirror image. */
  public double asymmetry() {
    if (parts != null) {
      return Complexes.asymmetry(this);
    }
    double largest = 0;
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < i; j++) {
        double difference = Math.abs(get(i, j) - get(j, i));
        largest = difference > largest ? difference : largest;
      }
    }
    return largest;
  }

  /** Copies the upper triangle into the lower one. */
  public Dense mirrorUpper() {
    if (parts == null) {
      Entrywise.mirrorUpper(this);
    } else {
      Complexes.mirrorUpper(this);
    }
    return this;
  }

  public Dense transpose() {
    Dense result = field().zeros(columns, rows);
    Entrywise.transpose(this, result);
    return result;
  }

  public Dense times(Dense b) {
    return Products.multiply(1, this, b, 0, field().with(b.field()).zeros(rows, b.columns));
  }

  /** Returns thisᵀ · b. */
  public Dense transposeTimes(Dense b) {
    return Products.multiplyTransposed(
        1, this, b, 0, field().with(b.field()).zeros(columns, b.columns));
  }

  /** Returns this · bᵀ. */
  public Dense timesTranspose(Dense b) {
    return times(b.transpose());
  }

  public double trace() {
    double sum = 0;
    for (int i = 0; i < Math.min(rows, columns); i++) {
      sum += real(i, i);
    }
    return sum;
  }

  public double[] diagonal() {
    double[] result = new double[Math.min(rows, columns)];
    for (int i = 0; i < result.length; i++) {
      result[i] = real(i, i);
    }
    return result;
  }

  /** Returns tr(thisᵀ · x). */
  public double dot(Dense x) {
    return Entrywise.dot(in(x.field()).parts(), x.in(field()).parts());
  }

  /** The Frobenius norm, free of overflow and underflow; NaN if an entry is not finite. */
  public double norm() {
    double squares = dot(this);
    if (squares > 1e-280 && squares < 1e280) {
      return Math.sqrt(squares);
    }
    double largest = maxAbs();
    if (largest < Double.MIN_NORMAL) {
      return largest;
    }
    Dense scaled = copy().scale(1 / largest);
    return largest * Math.sqrt(scaled.dot(scaled));
  }

  /** The largest absolute part; NaN if there is a NaN. */
  public double maxAbs() {
    return Entrywise.maxAbs(parts());
  }

  /** Whether each row follows the last in its array, without a gap. */
  public boolean contiguous() {
    return parts == null ? stride == columns : parts.contiguous();
  }

  /** The shape, as in "30×4". */
  public String shape() {
    return rows + "×" + columns;
  }
}
