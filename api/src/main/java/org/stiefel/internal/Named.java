package org.stiefel.internal;

import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;

/** An operand with the name under which messages and reports show it. */
public record Named(String name, Operand operand) implements Operand {
  @Override
  public int rows() {
    return operand.rows();
  }

  @Override
  public int columns() {
    return operand.columns();
  }

  @Override
  public Matrix times(Matrix x) {
    return operand.times(x);
  }

  @Override
  public ComplexMatrix times(ComplexMatrix x) {
    return operand.times(x);
  }

  @Override
  public boolean isComplex() {
    return operand.isComplex();
  }

  @Override
  public ComplexMatrix toComplex() {
    return operand.toComplex();
  }

  @Override
  public Matrix toDense() {
    return operand.toDense();
  }

  @Override
  public Operand named(String other) {
    return new Named(other, operand);
  }
}
