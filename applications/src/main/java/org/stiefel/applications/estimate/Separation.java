package org.stiefel.applications.estimate;

import java.util.Arrays;
import java.util.Optional;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Interruption;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.Matrix;

/**
 * Tells when orthonormal loadings separate the classes much less than k scores can. The trace ratio
 * is highest where every score repeats the best one or hardly varies, so its value does not show
 * that. Pillai's trace tr(T⁻¹A) does, for the total covariance T and the between-class one A.
 */
final class Separation {
  /** Scores that keep this share of the best Pillai trace classify about as well as the best. */
  private static final double ENOUGH = 0.9;

  private Separation() {}

  /** A notice, if the loadings P call for one and the covariance is formed. A is FᵀF. */
  static Optional<String> remark(
      Matrix f, Covariance within, Matrix p, boolean ridged, Deadline deadline) {
    if (p.columns() == 1 || !within.isFormed()) {
      return Optional.empty();
    }
    try {
      return Interruption.when(
          deadline::isReached,
          () ->
              remark(
                  pillai(f.times(p), within.combined(p), p.columns()),
                  pillai(f, within, p.columns()),
                  ridged));
    } catch (Interruption.Stopped stopped) {
      return Optional.empty();
    }
  }

  private static Optional<String> remark(double kept, double best, boolean ridged) {
    if (kept >= ENOUGH * best) {
      return Optional.empty();
    }
    return Optional.of(
        "the scores are nearly collinear or hardly vary, and keep %d%% of the separation that as many uncorrelated scores have; to classify or to plot, use --metric %s"
            .formatted((int) (100 * kept / best), ridged ? "within" : "total"));
  }

  /** The sum of the k largest eigenvalues of T⁻¹A; 0 if T is singular. */
  private static double pillai(Matrix f, Covariance within, int k) {
    Dense total = Storage.dense(within.matrix().toDense()).copy();
    return Cholesky.overwrite(Products.addGramUpper(1, Storage.dense(f), total))
        .map(factor -> factor.solveLower(Storage.dense(f).transpose()))
        .map(g -> Eigen.valuesOf(Products.gram(g.columns <= g.rows ? g : g.transpose())))
        .map(values -> Arrays.stream(values).limit(k).sum())
        .orElse(0.0);
  }
}
