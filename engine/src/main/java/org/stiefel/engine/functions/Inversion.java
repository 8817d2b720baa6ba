package org.stiefel.engine.functions;

import java.util.Arrays;
import java.util.Optional;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Lu;
import org.stiefel.matrix.ComplexMatrix;

/**
 * The inverse of a square matrix and the logarithm and the argument of its determinant, from one
 * factorization: Cholesky's where that exists, and otherwise LU.
 */
record Inversion(ComplexMatrix inverse, double logSize, double argument) {
  /** An asymmetry of this share of the largest entry is the rounding of a product. */
  private static final double ROUNDING = 1e-15;

  /** Empty for a matrix that is singular, or whose inverse overflows. */
  static Optional<Inversion> of(ComplexMatrix matrix) {
    Dense x = Storage.dense(matrix);
    boolean symmetric = x.asymmetry() <= ROUNDING * x.maxAbs();
    Dense identity = x.field().identity(x.rows, x.rows);
    return (symmetric ? Cholesky.overwrite(x.copy()) : Optional.<Cholesky>empty())
        .map(factor -> of(factor.solve(identity).symmetrize(), 2, factor.pivots(), 0))
        .or(
            () ->
                Lu.of(x)
                    .map(
                        factor ->
                            of(factor.solve(identity), 1, factor.pivots(), factor.argument())))
        .filter(found -> Double.isFinite(Storage.dense(found.inverse).maxAbs()));
  }

  private static Inversion of(Dense inverse, int power, double[] pivots, double argument) {
    double logs = Arrays.stream(pivots).map(pivot -> Math.log(Math.abs(pivot))).sum();
    return new Inversion(Storage.complex(inverse), power * logs, argument);
  }

  /** The derivative of the inverse along V. */
  ComplexMatrix rate(ComplexMatrix v) {
    return inverse.times(v).times(inverse).times(-1);
  }
}
