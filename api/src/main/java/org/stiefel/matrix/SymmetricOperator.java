package org.stiefel.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Named;
import org.stiefel.internal.Structured;

/**
 * A symmetric n×n matrix known through its products with blocks. Implement it for a matrix-free
 * problem. The engine calls it from the thread that solves, and tests its symmetry on one block.
 *
 * <p>One that {@linkplain #isComplex is complex} is Hermitian. Make it by {@link #hermitian}, or
 * {@linkplain #of(Operand) of} a complex matrix.
 */
public non-sealed interface SymmetricOperator extends Operand {
  /** The order n. */
  int order();

  /** Returns this · x, for a block x of n rows that is valid only during the call. */
  @Override
  Matrix times(Matrix x);

  /** A number that no eigenvalue is below, if one is known. It spares the engine an estimate. */
  default OptionalDouble lowerBound() {
    return OptionalDouble.empty();
  }

  /** A square matrix as an operator. The engine checks its symmetry. */
  static SymmetricOperator of(Operand matrix) {
    if (matrix instanceof SymmetricOperator operator) {
      return operator;
    }
    if (matrix.rows() != matrix.columns()) {
      String name = matrix instanceof Named named ? named.name() : "the matrix";
      throw new InvalidInputException(
          name + " is " + matrix.rows() + "×" + matrix.columns() + ", but must be square");
    }
    return new Structured.Stored(matrix);
  }

  /** The operator of this order whose product with a block is {@code product}. */
  static SymmetricOperator of(int order, UnaryOperator<Matrix> product) {
    return new Structured.Callback(order, product);
  }

  /** The same for a complex Hermitian operator. */
  static SymmetricOperator hermitian(int order, UnaryOperator<ComplexMatrix> product) {
    return new Structured.ComplexCallback(order, product);
  }

  /** The diagonal matrix with these entries. */
  static SymmetricOperator diagonal(double... entries) {
    SparseMatrix.Builder builder = SparseMatrix.builder(entries.length, entries.length);
    for (int i = 0; i < entries.length; i++) {
      builder.add(i, i, entries[i]);
    }
    return of(builder.build());
  }

  /** XᵀX, or XᴴX, which is formed only if that makes its products cheaper. */
  static SymmetricOperator gram(Operand x) {
    return new Structured.Gram(x);
  }

  /** Returns this + other. */
  default SymmetricOperator plus(SymmetricOperator other) {
    if (other.order() != order()) {
      throw new InvalidInputException(
          "cannot add operators of orders " + order() + " and " + other.order());
    }
    return new Structured.Combination(List.of(this, other), List.of(1.0, 1.0));
  }

  /** Returns factor · this. */
  default SymmetricOperator scaled(double factor) {
    return new Structured.Combination(List.of(this), List.of(factor));
  }

  /** Returns this + shift · I. */
  default SymmetricOperator shifted(double shift) {
    double[] entries = new double[order()];
    Arrays.fill(entries, shift);
    return plus(diagonal(entries));
  }

  @Override
  default int rows() {
    return order();
  }

  @Override
  default int columns() {
    return order();
  }

  @Override
  default Matrix toDense() {
    return times(Matrix.identity(order()));
  }
}
