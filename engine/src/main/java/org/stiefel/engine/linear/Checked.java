package org.stiefel.engine.linear;

import org.stiefel.internal.Storage;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;

/**
 * An operand that has been found finite and symmetric, so that nobody need look again.
 *
 * @param source what it was made from, by whose identity equal inputs are told
 */
public record Checked(Symmetric matrix, Operand source) implements SymmetricOperator {
  @Override
  public int order() {
    return matrix.order();
  }

  @Override
  public boolean isComplex() {
    return matrix.field() == Field.COMPLEX;
  }

  @Override
  public ComplexMatrix times(ComplexMatrix x) {
    return Storage.complex(matrix.operator().times(Storage.dense(x)));
  }

  @Override
  public Matrix times(Matrix x) {
    return Storage.matrix(matrix.operator().times(Storage.dense(x)));
  }
}
