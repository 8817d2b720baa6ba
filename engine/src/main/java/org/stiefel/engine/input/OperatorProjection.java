package org.stiefel.engine.input;

import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/** WᵀAW for an operator A, with the rounding that each column's image carries. */
final class OperatorProjection implements Projection {
  /** An image is computed afresh once its rounding is this many times that of a fresh one. */
  private static final double TOLERABLE_LOSS = 100;

  private final Symmetric matrix;
  private final boolean followsSizes;

  /** WᵀAW, in the leading rows and columns. */
  private final Dense entries;

  /**
   * For each column, the {@linkplain RowSizes size} that its image has been rounded at. An image
   * that was combined from stiffer ones keeps their rounding.
   */
  private final double[] roundedAt;

  OperatorProjection(Symmetric matrix, int capacity, boolean followsSizes, Field field) {
    this.matrix = matrix;
    this.followsSizes = followsSizes;
    entries = field.zeros(capacity, capacity);
    roundedAt = new double[capacity];
  }

  @Override
  public void extend(Dense basis, Dense image, int from) {
    Projection.extendSymmetric(entries, basis, image, from);
    if (followsSizes) {
      double[] sizes = sizes(basis.columns(from, basis.columns));
      System.arraycopy(sizes, 0, roundedAt, from, sizes.length);
    }
  }

  private double[] sizes(Dense columns) {
    return matrix.sizes().ofColumns(columns, false);
  }

  @Override
  public void contract(Dense change) {
    int kept = change.columns;
    entries.window(0, 0, kept, kept).set(Projection.congruence(entries, change));
    System.arraycopy(change.columnSquares(row -> roundedAt[row]), 0, roundedAt, 0, kept);
  }

  @Override
  public Input reduced(Dense image) {
    Operator window = new Operator.Full(entries.window(0, 0, image.columns, image.columns));
    double typical = matrix.sizes().typical();
    RowSizes sizes = followsSizes ? RowSizes.graded(typical, roundedAt) : RowSizes.uniform(typical);
    return new OperatorInput(new Symmetric(matrix.name(), window, sizes));
  }

  @Override
  public boolean hasLostDigits(Dense leading) {
    double[] sizes = followsSizes ? sizes(leading) : new double[0];
    for (int j = 0; j < sizes.length; j++) {
      if (roundedAt[j] > TOLERABLE_LOSS * sizes[j]) {
        return true;
      }
    }
    return false;
  }
}
