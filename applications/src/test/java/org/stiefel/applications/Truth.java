package org.stiefel.applications;

import java.util.List;
import java.util.stream.IntStream;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.stiefel.matrix.Matrix;

/** Textbook formulas, and ojAlgo's eigenvalues, which share no code with the estimators. */
final class Truth {
  private Truth() {}

  /** Each sample less the mean of its class. */
  static Matrix centred(Matrix x, List<String> labels) {
    return Matrix.of(
        x.rows(),
        x.columns(),
        (i, j) ->
            IntStream.range(0, x.rows())
                .filter(r -> labels.get(r).equals(labels.get(i)))
                .mapToDouble(r -> x.get(i, j) - x.get(r, j))
                .average()
                .orElseThrow());
  }

  static Matrix centred(Matrix x) {
    return centred(x, Samples.labels(x.rows(), 1));
  }

  static Matrix covariance(Matrix x, Matrix y) {
    return centred(x).transposeTimes(centred(y)).times(1.0 / x.rows());
  }

  static Matrix within(Matrix x, List<String> labels) {
    Matrix centred = centred(x, labels);
    return centred.transposeTimes(centred).times(1.0 / x.rows());
  }

  /** Largest first. */
  static double[] eigenvalues(Matrix a) {
    Eigenvalue<Double> decomposition = Eigenvalue.R064.make(true);
    decomposition.decompose(a.plus(a.transpose()).times(0.5).toOjAlgo());
    return decomposition.getEigenvalues().stream()
        .mapToDouble(value -> -value.getReal())
        .sorted()
        .map(value -> -value)
        .toArray();
  }

  /** Returns ‖PᵀP − I‖. */
  static double defect(Matrix p) {
    return p.transposeTimes(p).minus(Matrix.identity(p.columns())).norm();
  }
}
