package org.stiefel.applications.statistics;

import java.io.Serial;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Interruption;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.Matrix;

/**
 * The R of the QR factorization of centred samples Z, so that ‖Rv‖ = ‖Zv‖ for all v. Memory does
 * not depend on the number of samples, and factors of parts of the data can be merged.
 *
 * <p>The scatter ZᵀZ gives ‖Zv‖² to within u·‖Z‖², which a close fit is smaller than. Householder's
 * reflections square nothing, and err in each column by about u times that column. Centring is done
 * by a leading column of ones, whose row and column are dropped at the end.
 *
 * <p>An instance is for one thread at a time, and must be {@link #flush flushed} to be serialized.
 */
public final class Triangle implements Serializable {
  @Serial private static final long serialVersionUID = 1L;

  /** Rows that are reflected into R together. */
  private static final int PENDING_ROWS = 256;

  /** Columns whose reflections reach the later columns in one matrix product. */
  private static final int PANEL = 16;

  private final int order;
  private final double[] upper;

  private transient @Nullable Dense pending;
  private transient int pendingRows;

  /** The factor of no samples with this many columns. */
  public Triangle(int columns) {
    order = columns + 1;
    upper = new Dense(order, order).data;
  }

  /** Adds one sample. A large offset costs digits unless roughly the mean has been subtracted. */
  public void add(double[] sample) {
    add(1, sample, 0);
  }

  /** Adds all the samples that {@code other} has seen. */
  public Triangle merge(Triangle other) {
    other.flush();
    for (int i = 0; i < order; i++) {
      add(other.upper[i * order], other.upper, i * order + 1);
    }
    return flush();
  }

  /** Reflects the rows that wait into R. */
  public Triangle flush() {
    if (pending != null && pendingRows > 0) {
      Interruption interruption = Interruption.forWork((double) pendingRows * order * order);
      for (int j = 0; j < order; j += PANEL) {
        interruption.poll();
        clearPanel(pending.rows(0, pendingRows), j, Math.min(order, j + PANEL));
      }
      pendingRows = 0;
    }
    return this;
  }

  /** R, for the samples so far. */
  public Matrix factor() {
    flush();
    return Storage.matrix(upper().window(1, 1, order - 1, order - 1).copy());
  }

  private void add(double lead, double[] values, int from) {
    if (pending == null) {
      pending = new Dense(PENDING_ROWS, order);
    }
    pending.set(pendingRows, 0, lead);
    System.arraycopy(values, from, pending.data, pending.index(pendingRows, 1), order - 1);
    if (++pendingRows == PENDING_ROWS) {
      flush();
    }
  }

  /** Moves these columns of the rows into R, each by a reflection I − τ[1; v][1; v]ᵀ. */
  private void clearPanel(Dense rows, int from, int to) {
    Dense v = rows.columns(from, to).transpose();
    Dense corner = upper().window(from, from, v.rows, v.rows);
    double[] taus = new double[v.rows];
    for (int j = 0; j < v.rows; j++) {
      taus[j] = reflect(v, corner, j);
    }
    if (to == order) {
      return;
    }
    Dense later = rows.columns(to, order);
    Dense top = upper().rows(from, to).columns(to, order);
    Dense overlaps = v.timesTranspose(v);
    Dense shares = v.times(later).add(1, top);
    for (int j = 0; j < v.rows; j++) {
      Dense share = shares.rows(j, j + 1);
      for (int i = 0; i < j; i++) {
        share.add(-overlaps.get(j, i), shares.rows(i, i + 1));
      }
      share.scale(taus[j]);
    }
    top.add(-1, shares);
    Products.multiplyTransposed(-1, v, shares, 1, later);
  }

  /** Turns row j of the transposed panel into its v, reflects the rows below, and returns τ. */
  private static double reflect(Dense panel, Dense corner, int j) {
    Dense v = panel.rows(j, j + 1);
    double below = v.norm();
    if (below < Double.MIN_NORMAL) {
      return 0;
    }
    double pivot = corner.get(j, j);
    double reflected = -Math.copySign(Math.hypot(pivot, below), pivot);
    double tau = (reflected - pivot) / reflected;
    v.scale(1 / (pivot - reflected));
    corner.set(j, j, reflected);
    for (int c = j + 1; c < panel.rows; c++) {
      Dense column = panel.rows(c, c + 1);
      double share = tau * (corner.get(j, c) + v.dot(column));
      corner.increment(j, c, -share);
      column.add(-share, v);
    }
    return tau;
  }

  private Dense upper() {
    return new Dense(order, order, upper);
  }
}
