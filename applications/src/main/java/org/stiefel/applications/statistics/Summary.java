package org.stiefel.applications.statistics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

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

  /** That of centred samples, whose covariance is kept as the product of their deviations. */
  static Summary factored(Matrix samples, List<String> given) {
    Dense rows = Storage.dense(samples).copy();
    List<String> labels =
        given.isEmpty() ? Collections.nCopies(rows.rows, Moments.UNLABELLED) : given;
    List<String> classes = Labels.sorted(Set.copyOf(labels));
    List<Long> counts = new ArrayList<>();
    Dense offsets = new Dense(classes.size(), rows.columns);
    for (String label : classes) {
      Dense mean = offsets.rows(counts.size(), counts.size() + 1);
      List<Dense> members =
          IntStream.range(0, rows.rows)
              .filter(i -> labels.get(i).equals(label))
              .mapToObj(i -> rows.rows(i, i + 1))
              .toList();
      members.forEach(row -> mean.add(1.0 / members.size(), row));
      members.forEach(row -> row.add(-1, mean));
      counts.add((long) members.size());
    }
    rows.scale(1 / Math.sqrt(rows.rows));
    Covariance within =
        new Covariance(
            SymmetricOperator.gram(Storage.matrix(rows)),
            Matrix.ofRowMajor(1, rows.columns, rows.columnSquares(i -> 1)));
    return new Summary(
        classes,
        counts,
        Storage.matrix(new Dense(1, rows.columns)),
        Storage.matrix(offsets),
        within);
  }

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
