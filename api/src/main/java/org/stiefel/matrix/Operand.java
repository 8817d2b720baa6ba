package org.stiefel.matrix;

import org.stiefel.internal.Named;
import org.stiefel.internal.Storage;

/**
 * Anything that an atom takes as a matrix input: dense, sparse, or a symmetric operator; real or
 * complex.
 */
public sealed interface Operand
    permits Matrix, ComplexMatrix, SparseMatrix, ComplexSparseMatrix, SymmetricOperator, Named {
  /** The number of rows. */
  int rows();

  /** The number of columns. */
  int columns();

  /** Whether its entries are complex. It then makes a problem complex. */
  default boolean isComplex() {
    return false;
  }

  /**
   * Returns this · x.
   *
   * @throws org.stiefel.InvalidInputException if this is complex
   */
  Matrix times(Matrix x);

  /** Returns this · x. A real operand is applied once, to both parts of x side by side. */
  default ComplexMatrix times(ComplexMatrix x) {
    return new ComplexMatrix(
        x.dense.field().ofParts(Storage.dense(times(new Matrix(x.dense.parts())))));
  }

  /**
   * All the entries; for an operator this costs one product with the identity.
   *
   * @throws org.stiefel.InvalidInputException if this is complex
   */
  Matrix toDense();

  /** The same for an operand of either kind. */
  default ComplexMatrix toComplex() {
    return isComplex()
        ? times(Matrix.identity(columns()).toComplex())
        : new ComplexMatrix(Storage.dense(toDense()));
  }

  /** The same operand under a name, which messages and reports then use. */
  default Operand named(String name) {
    return new Named(name, this);
  }
}
