package org.stiefel.applications.estimate;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/**
 * A W with WᵀCW near I for a covariance C: from its Cholesky factor if it is formed, else diagonal.
 */
final class Whitening {
  /** The share of each variance that makes a singular covariance safe to factor. */
  private static final double REGULARIZATION = 1e-12;

  /** The inverse standard deviations; 0 for a variable without variance. */
  private final double[] units;

  /** That of the correlations; null if they are not formed or not definite, or time is up. */
  private final @Nullable Cholesky factor;

  Whitening(Covariance covariance, Deadline deadline) {
    units =
        covariance
            .variances()
            .map(variance -> variance > 0 ? 1 / Math.sqrt(variance) : 0)
            .toRowMajor();
    Optional<Cholesky> found =
        covariance.isFormed()
            ? deadline.prepare(
                () -> Cholesky.overwrite(covariance.correlations().addDiagonal(REGULARIZATION)),
                Optional::empty)
            : Optional.empty();
    factor = found.orElse(null);
  }

  /** Returns WZ. */
  Matrix times(Matrix z) {
    Dense x = Storage.dense(z).copy();
    return Storage.matrix(inUnits(factor == null ? x : factor.solveUpper(x)));
  }

  /** Returns WᵀX. */
  Matrix transposeTimes(Matrix x) {
    Dense z = inUnits(Storage.dense(x).copy());
    return Storage.matrix(factor == null ? z : factor.solveLower(z));
  }

  private Dense inUnits(Dense x) {
    return x.combineRows(0, 1, units, x);
  }
}
