package org.stiefel.matrix;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.structure.Access2D;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/** An immutable dense matrix of doubles. Indices count from 0. */
public final class Matrix implements Operand {
  static {
    Storage.Access.register(new StorageAccess());
  }

  private final Dense dense;

  Matrix(Dense dense) {
    this.dense = dense;
  }

  /** A function of a row and a column. */
  @FunctionalInterface
  public interface Entries {
    /** The entry in this row and column. */
    double at(int row, int column);
  }

  /** A copy of these rows, which must have equal lengths. */
  public static Matrix of(double[][] rows) {
    Dense dense = new Dense(rows.length, rows.length == 0 ? 0 : rows[0].length);
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != dense.columns) {
        throw new InvalidInputException(
            "row " + i + " has " + rows[i].length + " entries, but row 0 has " + dense.columns);
      }
      System.arraycopy(rows[i], 0, dense.data, dense.index(i, 0), dense.columns);
    }
    return new Matrix(dense);
  }

  /** A copy of an ojAlgo matrix. */
  public static Matrix of(Access2D<?> matrix) {
    return of(matrix.getRowDim(), matrix.getColDim(), matrix::doubleValue);
  }

  /** The matrix with these entries, which are asked for row by row. */
  public static Matrix of(int rows, int columns, Entries entries) {
    Dense dense = new Dense(rows, columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        dense.set(i, j, entries.at(i, j));
      }
    }
    return new Matrix(dense);
  }

  /** A copy of these entries, listed row after row. */
  public static Matrix ofRowMajor(int rows, int columns, double... entries) {
    if (rows < 0 || columns < 0 || (long) rows * columns != entries.length) {
      throw new InvalidInputException(
          entries.length + " entries do not make a " + rows + "×" + columns + " matrix");
    }
    return new Matrix(new Dense(rows, columns, entries.clone()));
  }

  /** A matrix of zeros. */
  public static Matrix zeros(int rows, int columns) {
    return new Matrix(new Dense(rows, columns));
  }

  /** The identity matrix. */
  public static Matrix identity(int order) {
    return new Matrix(Dense.identity(order, order));
  }

  @Override
  public int rows() {
    return dense.rows;
  }

  @Override
  public int columns() {
    return dense.columns;
  }

  /** One entry. */
  public double get(int row, int column) {
    return dense.get(Objects.checkIndex(row, rows()), Objects.checkIndex(column, columns()));
  }

  /** The rows {@code from} inclusive to {@code to} exclusive. */
  public Matrix rows(int from, int to) {
    return new Matrix(dense.rows(Objects.checkFromToIndex(from, to, rows()), to).copy());
  }

  /** The columns {@code from} inclusive to {@code to} exclusive. */
  public Matrix columns(int from, int to) {
    return new Matrix(dense.columns(Objects.checkFromToIndex(from, to, columns()), to).copy());
  }

  @Override
  public Matrix times(Matrix x) {
    return new Matrix(dense.times(x.dense));
  }

  /** Returns factor · this. */
  public Matrix times(double factor) {
    return new Matrix(new Dense(rows(), columns()).combine(0, factor, dense));
  }

  /** Returns thisᵀ · x, without forming the transpose. */
  public Matrix transposeTimes(Matrix x) {
    return new Matrix(x.dense == dense ? Products.gram(dense) : dense.transposeTimes(x.dense));
  }

  /** Returns this + x. */
  public Matrix plus(Matrix x) {
    return new Matrix(dense.copy().add(1, x.dense));
  }

  /** Returns this − x. */
  public Matrix minus(Matrix x) {
    return new Matrix(dense.copy().add(-1, x.dense));
  }

  /** Returns thisᵀ. */
  public Matrix transpose() {
    return new Matrix(dense.transpose());
  }

  /** This square matrix to a power of at least 0. */
  public Matrix power(int exponent) {
    return new Matrix(power(dense, exponent));
  }

  static Dense power(Dense base, int exponent) {
    if (exponent < 0 || base.rows != base.columns) {
      throw new InvalidInputException(
          "cannot raise a " + base.shape() + " matrix to the power " + exponent);
    }
    if (exponent < 2) {
      return exponent == 0 ? Dense.identity(base.rows, base.rows) : base;
    }
    Dense half = power(base, exponent / 2);
    return exponent % 2 == 0 ? half.times(half) : half.times(half).times(base);
  }

  /** Applies a function to each entry. */
  public Matrix map(DoubleUnaryOperator function) {
    return new Matrix(dense.copy().map(function));
  }

  /** The sum of all entries. */
  public double sum() {
    double sum = 0;
    for (int i = 0; i < rows(); i++) {
      for (int j = 0; j < columns(); j++) {
        sum += dense.get(i, j);
      }
    }
    return sum;
  }

  /** The sum of the diagonal entries. */
  public double trace() {
    return dense.trace();
  }

  /** Returns tr(thisᵀ · x), the sum of the products of matching entries. */
  public double dot(Matrix x) {
    return dense.dot(x.dense);
  }

  /** The Frobenius norm. */
  public double norm() {
    return dense.norm();
  }

  @Override
  public Matrix toDense() {
    return this;
  }

  /** A copy of the rows. */
  public double[][] toArray() {
    double[][] result = new double[rows()][];
    Arrays.setAll(
        result, i -> Arrays.copyOfRange(dense.data, dense.index(i, 0), dense.index(i, columns())));
    return result;
  }

  /** A copy of the entries, row after row. */
  public double[] toRowMajor() {
    return dense.copy().data;
  }

  /** A copy as an ojAlgo matrix. */
  public R064Store toOjAlgo() {
    return R064Store.wrap(dense.transpose().data, rows());
  }

  /** Matrices are equal if their shapes and the bits of their entries are. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Matrix that
        && rows() == that.rows()
        && columns() == that.columns()
        && Arrays.equals(toRowMajor(), that.toRowMajor());
  }

  @Override
  public int hashCode() {
    return 31 * rows() + Arrays.hashCode(toRowMajor());
  }

  /** The shape, and the entries if they are few. */
  @Override
  public String toString() {
    return dense.shape()
        + " matrix"
        + ((long) rows() * columns() > 100 ? "" : " " + Arrays.deepToString(toArray()));
  }

  private static final class StorageAccess implements Storage.Access {
    @Override
    public Dense dense(Matrix matrix) {
      return matrix.dense;
    }

    @Override
    public Dense dense(ComplexMatrix matrix) {
      return matrix.dense;
    }

    @Override
    public Csr csr(SparseMatrix matrix) {
      return matrix.csr;
    }

    @Override
    public Csr csr(ComplexSparseMatrix matrix) {
      return matrix.csr;
    }

    @Override
    public ComplexMatrix complex(Dense dense) {
      return new ComplexMatrix(dense);
    }

    @Override
    public ComplexSparseMatrix complex(Csr csr) {
      return new ComplexSparseMatrix(csr);
    }

    @Override
    public Matrix matrix(Dense dense) {
      return new Matrix(dense);
    }

    @Override
    public SparseMatrix matrix(Csr csr) {
      return new SparseMatrix(csr);
    }

    @Override
    public Operand flat(NdArray array) {
      return array.flat;
    }

    @Override
    public NdArray array(int[] shape, Operand flat, boolean stackedLast) {
      return new NdArray(shape, flat, stackedLast);
    }

    @Override
    public boolean isStackedLast(NdArray array) {
      return array.stackedLast;
    }
  }
}
