package org.stiefel.spark;

import java.util.List;
import org.stiefel.Options;
import org.stiefel.applications.FitOptions;
import org.stiefel.data.Model;
import org.stiefel.data.View;
import org.stiefel.matrix.Matrix;

/** Compares a distributed fit with that of one machine. */
final class Agreement {
  /** Both solve to this residual, so that what differs is not where they happened to stop. */
  static final double TOLERANCE = 1e-12;

  static final FitOptions OPTIONS =
      FitOptions.defaults().withSolverOptions(Options.defaults().withTolerance(TOLERANCE));

  private Agreement() {}

  /** The largest relative difference in objective, means, scales and the subspaces of loadings. */
  static double difference(Model actual, Model expected) {
    double worst = Math.abs(actual.objective() / expected.objective() - 1);
    for (int v = 0; v < expected.views().size(); v++) {
      List<Matrix> ours = invariants(actual.views().get(v));
      List<Matrix> theirs = invariants(expected.views().get(v));
      for (int i = 0; i < ours.size(); i++) {
        worst = Math.max(worst, difference(ours.get(i), theirs.get(i)));
      }
    }
    return worst;
  }

  static double difference(Matrix actual, Matrix expected) {
    return actual.minus(expected).norm() / expected.norm();
  }

  private static List<Matrix> invariants(View view) {
    Matrix p = view.loadings();
    return List.of(
        p.times(p.transpose()),
        Matrix.ofRowMajor(1, p.rows(), view.mean()),
        Matrix.ofRowMajor(1, p.rows(), view.scale()));
  }
}
