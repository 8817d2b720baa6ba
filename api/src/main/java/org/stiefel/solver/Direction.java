package org.stiefel.solver;

import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;

/** A mutable matrix of the shape of P: a step, a gradient or a residual. Updates return it. */
public interface Direction {
  /** Becomes keep · this + weight · other; with keep = 0 the old entries are not read. */
  Direction combine(double keep, double weight, Direction other);

  /** Becomes zero. */
  Direction clear();

  /** Takes the entries of a matrix of the shape of {@link Ascent#point}. */
  Direction set(Matrix entries);

  /** The same in either field. A real problem takes the real part. */
  Direction set(ComplexMatrix entries);

  /** A copy of the entries. A complex problem refuses it. */
  Matrix toMatrix();

  /** A copy of the entries, in either field. */
  ComplexMatrix toComplex();

  /** The sum of the products of matching entries; for complex ones, Re tr(thisᴴ · other). */
  double dot(Direction other);

  /** The Frobenius norm. */
  double norm();

  /** Becomes a copy of another. */
  default Direction set(Direction other) {
    return combine(0, 1, other);
  }

  /** Adds weight · other. */
  default Direction add(double weight, Direction other) {
    return combine(1, weight, other);
  }
}
