package org.stiefel.matrix;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.ojalgo.matrix.store.GenericStore;
import org.ojalgo.scalar.ComplexNumber;
import org.ojalgo.structure.Access2D;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Complexes;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;
import org.stiefel.kernel.Rows;

/**
 * An immutable dense matrix of complex numbers. Indices count from 0.
 *
 * <p>One that is made {@linkplain Operand#toComplex from a real matrix} stores no imaginary part,
 * and is as fast as that. So code that is written for this class serves real problems too.
 */
public final class ComplexMatrix implements Operand {
  /** It may be real. */
  final Dense dense;

  ComplexMatrix(Dense dense) {
    this.dense = dense;
  }

  /** The matrix with these two parts, which must have one shape. */
  public static ComplexMatrix of(Matrix real, Matrix imaginary) {
    requireOneShape(real, imaginary);
    return new ComplexMatrix(Complexes.of(Storage.dense(real), Storage.dense(imaginary)));
  }

  static void requireOneShape(Operand real, Operand imaginary) {
    if (real.rows() != imaginary.rows() || real.columns() != imaginary.columns()) {
      throw new InvalidInputException(
          "the real part is %d×%d, but the imaginary part is %d×%d"
              .formatted(real.rows(), real.columns(), imaginary.rows(), imaginary.columns()));
    }
  }

  /** A copy of an ojAlgo matrix. */
  public static ComplexMatrix of(Access2D<ComplexNumber> matrix) {
    Dense dense = Field.COMPLEX.zeros(matrix.getRowDim(), matrix.getColDim());
    for (int i = 0; i < dense.rows; i++) {
      for (int j = 0; j < dense.columns; j++) {
        ComplexNumber entry = matrix.get(i, j);
        dense.set(i, j, entry.getReal(), entry.getImaginary());
      }
    }
    return new ComplexMatrix(dense);
  }

  /** A copy of these entries, listed row after row, each as its real and its imaginary part. */
  public static ComplexMatrix ofRowMajor(int rows, int columns, double... parts) {
    if (rows < 0 || columns < 0 || 2L * rows * columns != parts.length) {
      throw new InvalidInputException(
          parts.length + " parts do not make a " + rows + "×" + columns + " complex matrix");
    }
    return new ComplexMatrix(Field.COMPLEX.over(rows, columns, parts.clone()));
  }

  @Override
  public int rows() {
    return dense.rows;
  }

  @Override
  public int columns() {
    return dense.columns;
  }

  @Override
  public boolean isComplex() {
    return true;
  }

  /** The real part. */
  public Matrix real() {
    return new Matrix(dense.isComplex() ? dense.real() : dense);
  }

  /** The real part of one entry. */
  public double real(int row, int column) {
    return dense.real(Objects.checkIndex(row, rows()), Objects.checkIndex(column, columns()));
  }

  /** The imaginary part. */
  public Matrix imaginary() {
    return new Matrix(dense.imaginary());
  }

  /** The imaginary part of one entry. */
  public double imaginary(int row, int column) {
    return dense.imaginary(Objects.checkIndex(row, rows()), Objects.checkIndex(column, columns()));
  }

  /** Always throws, as {@link Operand#times(Matrix)} says. */
  @Override
  public Matrix times(Matrix x) {
    throw Storage.notReal();
  }

  @Override
  public ComplexMatrix times(ComplexMatrix x) {
    return new ComplexMatrix(dense.times(x.dense));
  }

  /** Returns factor · this. */
  public ComplexMatrix times(double factor) {
    return new ComplexMatrix(dense.zerosLike().combine(0, factor, dense));
  }

  /** Returns (real + i · imaginary) · this. */
  public ComplexMatrix times(double real, double imaginary) {
    if (imaginary == 0) {
      return times(real);
    }
    Dense result = dense.copyIn(Field.COMPLEX);
    for (int i = 0; i < result.rows; i++) {
      Rows.scale(result, i, real, imaginary, 0);
    }
    return new ComplexMatrix(result);
  }

  /** Returns thisᴴ · x, without forming the adjoint. */
  public ComplexMatrix adjointTimes(ComplexMatrix x) {
    return new ComplexMatrix(
        x.dense == dense ? Products.gram(dense) : dense.transposeTimes(x.dense));
  }

  /** Returns this + x. */
  public ComplexMatrix plus(ComplexMatrix x) {
    return new ComplexMatrix(dense.copyIn(x.dense.field()).add(1, x.dense));
  }

  /** Returns this − x. */
  public ComplexMatrix minus(ComplexMatrix x) {
    return new ComplexMatrix(dense.copyIn(x.dense.field()).add(-1, x.dense));
  }

  /** Returns thisᴴ, the conjugate transpose. */
  public ComplexMatrix adjoint() {
    return new ComplexMatrix(dense.transpose());
  }

  /** The conjugate of each entry. */
  public ComplexMatrix conjugate() {
    return new ComplexMatrix(dense.copy().conjugate());
  }

  /** This square matrix to a power of at least 0. */
  public ComplexMatrix power(int exponent) {
    return new ComplexMatrix(Matrix.power(dense, exponent));
  }

  /** The real part of the sum of the diagonal entries. */
  public double realTrace() {
    return dense.trace();
  }

  /** Returns Re tr(thisᴴ · x), the inner product under which gradients are taken. */
  public double dot(ComplexMatrix x) {
    return dense.dot(x.dense);
  }

  /** The Frobenius norm. */
  public double norm() {
    return dense.norm();
  }

  /** Always throws, as {@link Operand#toDense} says. */
  @Override
  public Matrix toDense() {
    throw Storage.notReal();
  }

  @Override
  public ComplexMatrix toComplex() {
    return this;
  }

  /** A copy of the entries, row after row, each as its real and its imaginary part. */
  public double[] toRowMajor() {
    return dense.copyIn(Field.COMPLEX).parts().data;
  }

  /** A copy as an ojAlgo matrix. */
  public GenericStore<ComplexNumber> toOjAlgo() {
    GenericStore<ComplexNumber> store = GenericStore.C128.make(rows(), columns());
    for (int i = 0; i < rows(); i++) {
      for (int j = 0; j < columns(); j++) {
        store.set(i, j, ComplexNumber.of(dense.real(i, j), dense.imaginary(i, j)));
      }
    }
    return store;
  }

  /** Matrices are equal if their shapes and the bits of their parts are. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ComplexMatrix that
        && rows() == that.rows()
        && columns() == that.columns()
        && Arrays.equals(toRowMajor(), that.toRowMajor());
  }

  @Override
  public int hashCode() {
    return 31 * rows() + Arrays.hashCode(toRowMajor());
  }

  /** The shape. */
  @Override
  public String toString() {
    return dense.shape() + " complex matrix";
  }
}
