package org.stiefel.matrix;

import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Field;

/** An immutable sparse matrix of complex numbers. */
public final class ComplexSparseMatrix implements Operand {
  final Csr csr;

  ComplexSparseMatrix(Csr csr) {
    this.csr = csr;
  }

  /** The matrix with these two parts, which must have one shape. Their patterns may differ. */
  public static ComplexSparseMatrix of(SparseMatrix real, SparseMatrix imaginary) {
    ComplexMatrix.requireOneShape(real, imaginary);
    Csr both = padded(real, imaginary);
    return new ComplexSparseMatrix(both.with(both.values, padded(imaginary, real).values));
  }

  /** A part, with zeros where only the other has an entry. */
  private static Csr padded(SparseMatrix part, SparseMatrix other) {
    SparseMatrix.Builder builder = SparseMatrix.builder(part.rows(), part.columns());
    part.forEach(builder::add);
    other.forEach((i, j, value) -> builder.add(i, j, 0));
    return builder.build().csr;
  }

  @Override
  public int rows() {
    return csr.rows;
  }

  @Override
  public int columns() {
    return csr.columns;
  }

  @Override
  public boolean isComplex() {
    return true;
  }

  /** The real part, with an entry wherever either part has one. */
  public SparseMatrix real() {
    return new SparseMatrix(csr.real());
  }

  /** The imaginary part, with the same pattern. */
  public SparseMatrix imaginary() {
    return new SparseMatrix(csr.imaginary());
  }

  /** Always throws, as {@link Operand#times(Matrix)} says. */
  @Override
  public Matrix times(Matrix x) {
    throw Storage.notReal();
  }

  @Override
  public ComplexMatrix times(ComplexMatrix x) {
    return new ComplexMatrix(csr.multiply(1, x.dense, 0, Field.COMPLEX.zeros(rows(), x.columns())));
  }

  /** Always throws, as {@link Operand#toDense} says. */
  @Override
  public Matrix toDense() {
    throw Storage.notReal();
  }

  @Override
  public ComplexMatrix toComplex() {
    return new ComplexMatrix(csr.toDense());
  }

  @Override
  public String toString() {
    return rows() + "×" + columns() + " complex sparse matrix with " + csr.entries() + " entries";
  }
}
