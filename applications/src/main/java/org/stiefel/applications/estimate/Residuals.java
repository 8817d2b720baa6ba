package org.stiefel.applications.estimate;

import org.jspecify.annotations.Nullable;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.internal.Storage;
import org.stiefel.matrix.Matrix;

/**
 * A few rows that stand for all samples: ‖xZQᵀ − y‖ = ‖XPQᵀ − Y‖ wherever P = VZ.
 *
 * @param basis V, or null for the identity
 */
record Residuals(Matrix x, Matrix y, @Nullable Matrix basis) {
  /** The share of its terms by which a residual may err. */
  private static final double ROUNDING = 4 * Math.ulp(1.0);

  /** Makes one pass over the samples. */
  static Residuals of(Rereading samples, Pair pair, @Nullable Matrix basis) {
    Matrix factor = samples.factor(pair, basis);
    int width = factor.columns() - pair.y().order();
    return new Residuals(factor.columns(0, width), factor.columns(width, factor.columns()), basis);
  }

  /** The Z of a P in the span of an orthonormal V. */
  Matrix enter(Matrix p) {
    return basis == null ? p : basis.transposeTimes(p);
  }

  /** Returns VZ. */
  Matrix leave(Matrix z) {
    return basis == null ? z : basis.times(z);
  }

  /** The sum of squares. */
  double value(Matrix z, Matrix q) {
    Matrix residuals = x.times(z).times(q.transpose()).minus(y);
    return residuals.dot(residuals);
  }

  /** What rounding may add to a sum of squares of this size at Z. */
  double noise(Matrix z, double value) {
    double error =
        ROUNDING * (Storage.dense(x).abs().times(Storage.dense(z).abs()).norm() + y.norm());
    return error * (error + 2 * Math.sqrt(value));
  }
}
