package org.stiefel.engine.model;

import java.util.Arrays;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;

/**
 * A point in its canonical basis, the eigenvectors of Λ, with the size Wᵢⱼ of the Hessian's terms
 * at each entry.
 *
 * <p>A residual r in row i of column j is removed by a change of about r/Wᵢⱼ. So the norm that says
 * what is left to gain is √(wⱼ·Σᵢ r²/Wᵢⱼ), where wⱼ = Σᵢ Wᵢⱼ·Pᵢⱼ² is the stiffness of the rows that
 * the column lives on. It is the Euclidean norm where all rows are alike, and it does not change
 * when the rows of the problem are scaled.
 */
public final class Stiffness {
  /**
   * A column is dominant if its eigenvalue exceeds the weakest's by this many of its stiffnesses.
   */
  private static final double DOMINANT = 10;

  /** Far below any stiffness of a scaled model, yet safe to divide a square by. */
  private static final double NEGLIGIBLE = 1e-150;

  /** A few roundings. */
  private static final double ROUNDED = 16 * Math.ulp(1.0);

  /** The eigenvalues of Λ, largest first, and the rotation to the canonical basis. */
  public final Eigen multiplier;

  /** wⱼ for each canonical column; u·wⱼ is the rounding error in its eigenvalue. */
  public final double[] ofColumns;

  private final Dense weights;

  public Stiffness(Point point) {
    this(point, point.canonicalBasis());
  }

  /** The same, for a given decomposition of Λ or of an estimate of it. */
  public Stiffness(Point point, Eigen multiplier) {
    this(point, multiplier, Math.ulp(1.0));
  }

  /**
   * For judging a point: it also sees rows of a ratio that are too soft for a step to divide by.
   */
  public static Stiffness ofAllRows(Point point, Eigen multiplier) {
    return new Stiffness(point, multiplier, Math.ulp(1.0) * Math.ulp(1.0));
  }

  /** No row of a ratio counts as softer than {@code softest} times wⱼ. */
  private Stiffness(Point point, Eigen multiplier, double softest) {
    this.multiplier = multiplier;
    Space space = point.maximand.space;
    int k = point.maximand.k;
    weights = new Dense(space.n, k);
    for (int i = 0; i < space.inputs.size(); i++) {
      space.inputs.get(i).addStiffness(point.adjoint().slope(i), multiplier.vectors, weights);
    }
    double[] mass =
        (space.metric == null ? RowSizes.uniform(1) : space.metric.sizes()).toArray(space.n);
    Dense p = point.x().times(multiplier.vectors);
    double[] ofInputs = squaredNorms(p, 1);
    double[] eigenvalues = multiplier.values.clone();
    // An eigenvalue that is only rounding, as for an objective that ignores the length of P, holds
    // no row.
    Arrays.setAll(
        eigenvalues, j -> Math.abs(eigenvalues[j]) > ROUNDED * ofInputs[j] ? eigenvalues[j] : 0);
    add(mass, eigenvalues);
    // A step of unit length bounds what a soft row can gain, so none counts as softer than wⱼ. A
    // ratio has no such bound: shrinking its stiff rows is as good as growing its soft ones.
    double share = point.evaluation().hasDivisors() ? softest : 1;
    double[] least = squaredNorms(p, 1);
    double[] lengths = p.columnSquares(i -> mass[i]);
    Arrays.setAll(least, j -> share * least[j] / lengths[j] + NEGLIGIBLE);
    add(mass, least);
    ofColumns = squaredNorms(p, 1);
  }

  private void add(double[] ofRows, double[] factors) {
    Dense row = new Dense(1, factors.length, factors).abs();
    Products.multiply(1, new Dense(ofRows.length, 1, ofRows), row, 1, weights);
  }

  /**
   * How many canonical columns have eigenvalues so far above the weakest's that they feel other
   * rows.
   */
  public int dominantColumns() {
    double[] values = multiplier.values;
    double bar = values[values.length - 1] + DOMINANT * ofColumns[values.length - 1];
    return (int) Arrays.stream(values).filter(value -> value > bar).count();
  }

  /** The norm of each column of a residual that is given in the canonical basis. */
  public double[] norms(Dense residual) {
    double[] norms = squaredNorms(residual, -1);
    Arrays.setAll(norms, j -> Math.sqrt(norms[j]) * Math.sqrt(ofColumns[j]));
    return norms;
  }

  /** The norm of each canonical column of the point's Riemannian gradient. */
  public double[] residuals(Point point) {
    return norms(point.gradient(point.maximand.zeros()).times(multiplier.vectors));
  }

  /** Overwrites canonical column j of {@code out} with that of x, divided entry by entry by W. */
  public void divide(Dense x, int j, Dense out) {
    for (int i = 0; i < x.rows; i++) {
      out.set(i, j, x.real(i, j) / weights.get(i, j), x.imaginary(i, j) / weights.get(i, j));
    }
  }

  /** The least Wᵢⱼ of each row. */
  public double[] ofRows() {
    double[] least = new double[weights.rows];
    Arrays.setAll(
        least,
        i ->
            Arrays.stream(weights.data, weights.index(i, 0), weights.index(i + 1, 0))
                .min()
                .orElseThrow());
    return least;
  }

  /** Σᵢ xᵢⱼ²·Wᵢⱼ for a positive power, and Σᵢ xᵢⱼ²/Wᵢⱼ for a negative one. */
  private double[] squaredNorms(Dense x, int power) {
    Dense sizes = x.isComplex() ? x.abs() : x;
    double[] sums = new double[x.columns];
    for (int i = 0; i < x.rows; i++) {
      addRow(sizes, i, power, sums);
    }
    return sums;
  }

  private void addRow(Dense x, int i, int power, double[] sums) {
    for (int j = 0; j < sums.length; j++) {
      double entry = x.get(i, j);
      sums[j] += entry * (power > 0 ? entry * weights.get(i, j) : entry / weights.get(i, j));
    }
  }
}
