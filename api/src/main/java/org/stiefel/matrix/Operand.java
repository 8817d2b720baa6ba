package org.stiefel.matrix;

import org.stiefel.internal.Named;

/** Anything that an atom takes as a matrix input: dense, sparse, or a symmetric operator. */
public sealed interface Operand permits Matrix, SparseMatrix, SymmetricOperator, Named {
  /** The number of rows. */
  int rows();

  /** The number of columns. */
  int columns();

  /** Returns this · x. */
  Matrix times(Matrix x);

  /** All the entries; for an operator this costs one product with the identity. */
  Matrix toDense();

  /** The same operand under a name, which messages and reports then use. */
  default Operand named(String name) {
    return new Named(name, this);
  }
}
