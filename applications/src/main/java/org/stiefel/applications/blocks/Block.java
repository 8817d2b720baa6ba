package org.stiefel.applications.blocks;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.internal.kernel.Cholesky;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Eigen;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;

/**
 * One block of rows of P, with the symmetric matrix that acts on it alone.
 *
 * <p>Where it is affordable, the block is held in a frame U with UᵀMU = I that diagonalizes that
 * matrix. The metric then disappears, and the diagonal makes a preconditioner. The matrix itself is
 * still transformed in full, since its small eigenvalues are not accurate enough to stand for it.
 */
public final class Block {
  /** Above this order the eigenvectors cost more than most solves. */
  private static final int DIAGONALIZABLE = 2500;

  final SymmetricOperator own;

  /** The diagonal of {@link #own} in the frame; null without a frame. */
  final double @Nullable [] spectrum;

  private final @Nullable Dense frame;
  private final @Nullable Matrix metric;

  private Block(SymmetricOperator own) {
    this.own = own;
    spectrum = null;
    frame = null;
    metric = null;
  }

  private Block(Dense own, Dense frame, @Nullable Matrix metric) {
    Dense transformed = frame.transposeTimes(own.times(frame)).symmetrize();
    this.own = SymmetricOperator.of(Storage.matrix(transformed));
    this.spectrum = transformed.diagonal();
    this.frame = frame;
    this.metric = metric;
  }

  /** A block with this finite symmetric matrix, and perhaps a metric. */
  public static Block of(Operand own, @Nullable Matrix metric) {
    if (metric == null && own.rows() > DIAGONALIZABLE) {
      return new Block(SymmetricOperator.of(own));
    }
    Dense a = Storage.dense(own.toDense());
    if (metric == null) {
      return new Block(a, withPositiveLeads(Eigen.of(a).vectors.copy()), null);
    }
    Cholesky root =
        Cholesky.overwrite(Storage.dense(metric).copy())
            .orElseThrow(() -> new InvalidInputException("the metric is not positive definite"));
    Dense whitened = root.solveLower(root.solveLower(a.copy()).transpose());
    return new Block(a, root.solveUpper(Eigen.of(whitened).vectors.copy()), metric);
  }

  /**
   * Makes the largest entry of each column positive, in place. Rounding decides the signs of
   * eigenvectors, and through the start they would decide which local optimum is reached.
   */
  static Dense withPositiveLeads(Dense x) {
    double[] signs = new double[x.columns];
    for (int j = 0; j < x.columns; j++) {
      double largest = 0;
      for (int i = 0; i < x.rows; i++) {
        largest = Math.abs(x.get(i, j)) > Math.abs(largest) ? x.get(i, j) : largest;
      }
      signs[j] = Math.copySign(1, largest);
    }
    return x.scaleColumns(signs);
  }

  /** Returns factor · A, dense if A is. */
  public static Operand scaled(Operand a, double factor) {
    return a instanceof Matrix dense ? dense.times(factor) : SymmetricOperator.of(a).scaled(factor);
  }

  int order() {
    return own.order();
  }

  /** The coordinates of a point: U⁻¹X. */
  Dense enter(Matrix x) {
    return pull(Storage.dense(metric == null ? x : metric.times(x)));
  }

  /** The point with these coordinates: UZ. */
  Dense leave(Dense z) {
    return frame == null ? z : frame.times(z);
  }

  /** The coordinates of a gradient: UᵀG. */
  Dense pull(Dense gradient) {
    return frame == null ? gradient : frame.transposeTimes(gradient);
  }

  /** Divides the rows by the roots of the spectrum, if there is one, but not by those of zeros. */
  Dense whiten(Dense x) {
    if (spectrum == null) {
      return x;
    }
    double floor = 1e-12 * spectrum[0];
    double[] factors =
        Arrays.stream(spectrum).map(v -> 1 / Math.sqrt(Math.max(v, floor))).toArray();
    return new Dense(x.rows, x.columns).combineRows(0, 1, factors, x);
  }
}
