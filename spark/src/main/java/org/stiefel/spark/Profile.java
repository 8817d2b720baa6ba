package org.stiefel.spark;

import java.util.List;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/**
 * All of a {@link Summary} but the covariances between different columns.
 *
 * @param variances those about the classes' own means, as one row
 */
record Profile(
    List<String> classes, List<Long> counts, Matrix mean, Matrix offsets, Matrix variances) {

  /**
   * From a row of means for each class, less an origin, and the columns' sums of squares about
   * those.
   */
  static Profile of(
      List<String> classes, List<Long> counts, Matrix origin, Matrix means, Matrix scatter) {
    double total = counts.stream().mapToLong(Long::longValue).sum();
    // Averaging differences leaves a constant column with offsets of exactly zero.
    Matrix first = means.rows(0, 1);
    Matrix differences = lessRow(means, first);
    Matrix shift = Matrix.of(1, counts.size(), (i, c) -> counts.get(c) / total).times(differences);
    return new Profile(
        classes,
        counts,
        origin.plus(first.plus(shift)),
        lessRow(differences, shift),
        scatter.times(1 / total));
  }

  private static Matrix lessRow(Matrix rows, Matrix row) {
    return Matrix.of(rows.rows(), rows.columns(), (i, j) -> rows.get(i, j) - row.get(0, j));
  }

  long count() {
    return counts.stream().mapToLong(Long::longValue).sum();
  }

  /** The summary of a range of columns, whose within-class covariance is this operator. */
  Summary summary(Range range, SymmetricOperator within) {
    return new Summary(
        classes,
        counts,
        range.of(mean),
        range.of(offsets),
        new Covariance(within, range.of(variances)));
  }
}
