package org.stiefel.applications.statistics;

import java.util.List;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/**
 * Finished moments. Samples without labels are one class. Covariances have the divisor m.
 *
 * @param counts the number of samples in each class
 * @param mean the mean of all samples, as one row
 * @param offsets a row for each class: its mean less the mean of all
 * @param within the covariance about the classes' own means
 */
public record Summary(
    List<String> classes, List<Long> counts, Matrix mean, Matrix offsets, Covariance within) {

  /** The number of samples. */
  public long count() {
    return counts.stream().mapToLong(Long::longValue).sum();
  }

  /** The share of the samples in each class. */
  public double[] shares() {
    double total = count();
    return counts.stream().mapToDouble(count -> count / total).toArray();
  }

  /** The F of the between-class covariance FᵀF. */
  public Matrix betweenFactor() {
    double[] shares = shares();
    return Matrix.of(
        offsets.rows(), offsets.columns(), (c, j) -> Math.sqrt(shares[c]) * offsets.get(c, j));
  }

  /** The covariance about the mean of all samples. */
  public Covariance total() {
    return classes.size() == 1 ? within : within.plusGram(betweenFactor());
  }

  /** The diagonal of {@link #total}, as one row. */
  public Matrix variances() {
    return within.variancesPlus(betweenFactor());
  }

  /** The summary of the chosen and scaled columns. */
  Summary of(Columns columns) {
    return new Summary(
        classes,
        counts,
        Storage.matrix(columns.pick(Storage.dense(mean))),
        Storage.matrix(columns.pick(Storage.dense(offsets))),
        within.of(columns));
  }

  /** The summary of the variables' combinations in the columns of {@code weights}. */
  public Summary combined(Matrix weights) {
    return new Summary(
        classes, counts, mean.times(weights), offsets.times(weights), within.combined(weights));
  }

  /** The summary of a range of columns. The covariance must be formed. */
  Summary slice(int from, int to) {
    Dense block = Storage.dense(within.matrix().toDense()).rows(from, to).columns(from, to);
    return new Summary(
        classes,
        counts,
        mean.columns(from, to),
        offsets.columns(from, to),
        Covariance.of(block.copy()));
  }
}
