package org.stiefel.engine.linear;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.stiefel.internal.kernel.Dense;

/**
 * How large each row of a symmetric matrix is: numbers sᵢ with |aᵢⱼ| about √(sᵢsⱼ) or less. The
 * rounding error of xᵀAx is then about u·Σ sᵢxᵢ², which for a graded matrix is far below u·‖A‖.
 */
public final class RowSizes {
  /** Rows whose norms lie within this factor count as equal: that misjudges only a few digits. */
  private static final double ALIKE = 1e3;

  /** Half of the digits: beyond this, steps in the soft rows are lost beside the stiff ones. */
  private static final double STEEP = 1e8;

  private static final int PROBE_COLUMNS = 4;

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

  /** Measures an operator by its products with random blocks. */
  public static RowSizes of(Operator operator) {
    return of(operator, operator.times(probe(operator.order())));
  }

  /** The random block that operators are measured with. */
  static Dense probe(int order) {
    return Dense.random(order, PROBE_COLUMNS, new SplittableRandom(1));
  }

  /** With tⱼ the norm of row j, sᵢ = Σⱼ aᵢⱼ²/tⱼ: one step of Ruiz's equilibration. */
  static RowSizes of(Operator operator, Dense imageOfProbe) {
    int n = operator.order();
    double typical = imageOfProbe.norm() * Math.sqrt(3.0 / PROBE_COLUMNS / n);
    double[] diagonal = operator.diagonal();
    double[] norms = atLeast(diagonal, rowNorms(imageOfProbe));
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (double norm : norms) {
      least = Math.min(least, norm);
      most = Math.max(most, norm);
    }
    if (most <= ALIKE * least) {
      return uniform(typical);
    }
    double[] scaling = Arrays.stream(norms).map(t -> t > 0 ? 1 / Math.sqrt(t) : 0).toArray();
    Dense probe = probe(n);
    double[] roots = rowNorms(operator.times(probe.combineRows(0, 1, scaling, probe)));
    return graded(typical, atLeast(diagonal, Arrays.stream(roots).map(r -> r * r).toArray()));
  }

  /** Estimates from the image of a probe, whose entries have the variance 1/3. */
  private static double[] rowNorms(Dense image) {
    double[] norms = new double[image.rows];
    for (int i = 0; i < norms.length; i++) {
      for (int j = 0; j < PROBE_COLUMNS; j++) {
        norms[i] += Math.abs(image.get(i, j)) * (2.0 / PROBE_COLUMNS);
      }
    }
    return norms;
  }

  private static double[] atLeast(double @Nullable [] diagonal, double[] estimates) {
    for (int i = 0; diagonal != null && i < estimates.length; i++) {
      estimates[i] = Math.max(estimates[i], Math.abs(diagonal[i]));
    }
    return estimates;
  }

  /** Whether the rows differ so much that a norm would hide the small ones. */
  public boolean isGraded() {
    return sizes != null;
  }

  /** Whether sizes in this range differ so much that no method copes unless it divides by them. */
  public static boolean areSteep(double least, double largest) {
    return largest > STEEP * least;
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
    double[] sums = new double[x.columns];
    if (sizes == null && unit) {
      Arrays.fill(sums, typical);
      return sums;
    }
    for (int i = 0; i < x.rows; i++) {
      addRow(get(i), x, i, sums);
    }
    return sums;
  }

  private static void addRow(double size, Dense x, int i, double[] sums) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] += size * x.get(i, j) * x.get(i, j);
    }
  }
}
