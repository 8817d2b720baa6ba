package org.stiefel.engine.linear;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.stiefel.kernel.Dense;

/**
 * How large each row of a symmetric matrix is: numbers sᵢ with |aᵢⱼ| about √(sᵢsⱼ) or less. The
 * rounding error of xᵀAx is then about u·Σ sᵢxᵢ², which for a graded matrix is far below u·‖A‖.
 */
public final class RowSizes {

  /** Half of the digits: beyond this, steps in the soft rows are lost beside the stiff ones. */
  private static final double STEEP = 1e8;

  private final double typical;
  private final double @Nullable [] sizes;

  private RowSizes(double typical, double @Nullable [] sizes) {
    this.typical = typical;
    this.sizes = sizes;
  }

  /** Rows that all have this size. */
  public static RowSizes uniform(double size) {
    return new RowSizes(size, null);
  }

  /** Rows of these sizes. The array is not copied. */
  public static RowSizes graded(double typical, double[] sizes) {
    return new RowSizes(typical, sizes);
  }

  /** Measures an operator by its products with a random block. */
  public static RowSizes of(Operator operator) {
    return Survey.of(operator).sizes();
  }

  /** Whether the rows differ so much that a norm would hide the small ones. */
  public boolean isGraded() {
    return sizes != null;
  }

  /** Whether sizes in this range differ so much that no method copes unless it divides by them. */
  public static boolean areSteep(double least, double largest) {
    return largest > STEEP * least;
  }

  /** Whether these sizes are steep. */
  public boolean isSteep() {
    return areSteep(least(), largest());
  }

  /** The least size that is not zero, or ∞. */
  public double least() {
    double least = sizes == null && typical > 0 ? typical : Double.POSITIVE_INFINITY;
    for (int i = 0; sizes != null && i < sizes.length; i++) {
      least = sizes[i] > 0 && sizes[i] < least ? sizes[i] : least;
    }
    return least;
  }

  public double largest() {
    return sizes == null ? typical : new Dense(1, sizes.length, sizes).maxAbs();
  }

  /** The root mean square of the eigenvalues, roughly. */
  public double typical() {
    return typical;
  }

  /** The sizes of the rows of a matrix of this order. */
  public double[] toArray(int order) {
    double[] all = new double[order];
    Arrays.setAll(all, this::get);
    return all;
  }

  /** Divides each row of x by the root of its size, and returns x. */
  public Dense equilibrate(Dense x) {
    Inverse.jacobi(Arrays.stream(toArray(x.rows)).map(Math::sqrt).toArray()).apply(x.copy(), x);
    return x;
  }

  private double get(int row) {
    return sizes == null ? typical : sizes[row];
  }

  /**
   * Σ sᵢxᵢ² for each column of x.
   *
   * @param unit whether the columns are known to have the Euclidean length 1
   */
  public double[] ofColumns(Dense x, boolean unit) {
    return sizes == null && unit ? toArray(x.columns) : x.columnSquares(this::get);
  }
}
