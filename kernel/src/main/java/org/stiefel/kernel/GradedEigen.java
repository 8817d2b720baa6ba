package org.stiefel.kernel;

import java.util.Arrays;

/**
 * Restores the small eigenvalues of a symmetric matrix whose rows differ widely in size.
 *
 * <p>Householder's reduction errs in proportion to the largest eigenvalue, but it does separate the
 * large eigenvalues' space from the rest. A product with A errs only entry by entry. So the rest is
 * cleared of the large eigenvectors by one Newton step, projected afresh, and decomposed at its own
 * scale; and so on, level by level.
 */
final class GradedEigen {
  /** Eigenvalues above this share of a level's largest have ten correct digits already. */
  private static final double LEVEL = 1e-6;

  /** A level also ends at a gap this wide, below which rows are often alike and lose nothing. */
  private static final double GAP = 1.0 / 32;

  /** Enough for eight levels of six decades each, and eight more that end at a gap. */
  private static final int MAX_LEVELS = 16;

  /** A larger angle comes from dividing by rounding, and would spoil orthogonality. */
  private static final double LARGEST_ANGLE = 1e-8;

  private final Dense matrix;

  /** The eigenvalues and their vectors, as rows. Those before {@link #settled} are final. */
  private final double[] values;

  private final Dense rows;
  private int settled;

  private GradedEigen(Dense lower, Eigen rough) {
    matrix = lower.transpose().mirrorUpper();
    values = rough.values.clone();
    rows = rough.vectors.transpose();
  }

  /** Refines the decomposition of the matrix with this lower triangle, if it has small rows. */
  static Eigen refine(Dense lower, Eigen rough) {
    double largest = 0;
    double leastValue = Double.POSITIVE_INFINITY;
    double leastEntry = Double.POSITIVE_INFINITY;
    for (int i = 0; i < lower.rows; i++) {
      largest = Math.max(largest, Math.abs(rough.values[i]));
      leastValue = Math.min(leastValue, Math.abs(rough.values[i]));
      leastEntry = Math.min(leastEntry, Math.abs(lower.real(i, i)));
    }
    return Math.max(leastValue, leastEntry) < GAP * largest
        ? new GradedEigen(lower, rough).run()
        : rough;
  }

  private Eigen run() {
    int n = values.length;
    for (int level = 0; level < MAX_LEVELS && settleLevel(); level++) {
      Dense rest = rows.rows(settled, n);
      decouple(rows.rows(0, settled), rest);
      Eigen inner = Eigen.of(times(times(rest, matrix), rest.transpose()).symmetrize());
      rest.set(times(inner.vectors.transpose(), rest));
      System.arraycopy(inner.values, 0, values, settled, n - settled);
    }
    settled = 0;
    reorder(values.clone());
    return new Eigen(values, rows.transpose());
  }

  /** Settles the largest of the remaining eigenvalues; false if no others are left. */
  private boolean settleLevel() {
    reorder(Arrays.stream(values, settled, values.length).map(Math::abs).toArray());
    double bar = LEVEL * Math.abs(values[settled]);
    do {
      settled++;
    } while (settled < values.length
        && Math.abs(values[settled]) >= Math.max(bar, GAP * Math.abs(values[settled - 1])));
    return settled < values.length;
  }

  /** Sorts the unsettled pairs by descending keys. */
  private void reorder(double[] keys) {
    int[] order = Eigen.descendingOrder(keys);
    double[] oldValues = Arrays.copyOfRange(values, settled, values.length);
    Dense oldRows = rows.rows(settled, values.length).copy();
    for (int j = 0; j < order.length; j++) {
      values[settled + j] = oldValues[order[j]];
      rows.rows(settled + j, settled + j + 1).set(oldRows.rows(order[j], order[j] + 1));
    }
  }

  /** Rotates the two sets of vectors by the small angles that remove their coupling through A. */
  private void decouple(Dense large, Dense rest) {
    Dense angles =
        times(times(rest, matrix), large.transpose())
            .scaleColumns(Arrays.stream(values, 0, settled).map(value -> 1 / value).toArray());
    angles.parts().map(angle -> Math.abs(angle) < LARGEST_ANGLE ? angle : 0);
    Dense correction = times(angles.transpose(), rest);
    rest.add(-1, times(angles, large));
    large.add(1, correction);
  }

  private static Dense times(Dense a, Dense b) {
    return Products.interruptibly(a, b);
  }
}
