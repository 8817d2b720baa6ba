package org.stiefel.applications.statistics;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.stiefel.applications.blocks.Limits;
import org.stiefel.internal.Storage;
import org.stiefel.internal.kernel.Cholesky;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Eigen;
import org.stiefel.internal.kernel.Products;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;

/**
 * A covariance, whether formed or known only by its products.
 *
 * @param matrix a {@link Matrix}, or a {@link SymmetricOperator}
 * @param variances its diagonal, as one row
 */
public record Covariance(Operand matrix, Matrix variances) {
  /** With a unit diagonal, eigenvalues below this are zeros or as harmful as zeros. */
  private static final double NEGLIGIBLE = 1e-11;

  static Covariance of(Dense entries) {
    return new Covariance(
        Storage.matrix(entries), Storage.matrix(new Dense(1, entries.rows, entries.diagonal())));
  }

  /** Returns this + shift · I, for a shift of at least 0. */
  public Covariance shifted(double shift) {
    if (shift == 0) {
      return this;
    }
    if (matrix instanceof Matrix formed) {
      return of(Storage.dense(formed).copy().addDiagonal(shift));
    }
    return new Covariance(
        SymmetricOperator.of(matrix).shifted(shift), variances.map(variance -> variance + shift));
  }

  /** Returns this + FᵀF. */
  Covariance plusGram(Matrix factor) {
    if (matrix instanceof Matrix formed) {
      Dense sum = Storage.dense(formed).copy();
      return of(Products.addGramUpper(1, Storage.dense(factor), sum).mirrorUpper());
    }
    return new Covariance(
        SymmetricOperator.of(matrix).plus(SymmetricOperator.gram(factor)), variancesPlus(factor));
  }

  /** The diagonal of this + FᵀF. */
  Matrix variancesPlus(Matrix factor) {
    Matrix ones = Matrix.of(1, factor.rows(), (i, j) -> 1);
    return variances.plus(ones.times(factor.map(entry -> entry * entry)));
  }

  /** The covariance of the chosen and scaled columns. */
  Covariance of(Columns columns) {
    if (columns.changeNothing()) {
      return this;
    }
    if (matrix instanceof Matrix formed) {
      return of(columns.pick(columns.pick(Storage.dense(formed)).transpose()).symmetrize());
    }
    Dense picked = columns.pick(Storage.dense(variances)).scaleColumns(columns.factors());
    return new Covariance(new Picked(matrix, columns), Storage.matrix(picked));
  }

  /**
   * The number of directions without variance, whatever the units of the columns. For an operator,
   * or once time is up, it is a lower bound.
   *
   * @param degreesOfFreedom a bound on the rank
   */
  public int nullity(long degreesOfFreedom, Limits limits) {
    double[] scaling = variances.map(v -> v > 0 ? 1 / Math.sqrt(v) : 0).toRowMajor();
    long varying = Arrays.stream(scaling).filter(s -> s > 0).count();
    int least = scaling.length - (int) Math.min(degreesOfFreedom, varying);
    return matrix instanceof Matrix formed
        ? limits.prepare(() -> nullity(formed, scaling), () -> least)
        : least;
  }

  private static int nullity(Matrix formed, double[] scaling) {
    int n = scaling.length;
    Dense shifted =
        new Dense(n, n)
            .combineRows(0, 1, scaling, Storage.dense(formed))
            .scaleColumns(scaling)
            .addDiagonal(-NEGLIGIBLE);
    return Cholesky.overwrite(shifted.copy()).isPresent()
        ? 0
        : (int) Arrays.stream(Eigen.valuesOf(shifted)).filter(value -> value <= 0).count();
  }

  private record Picked(Operand whole, Columns chosen) implements SymmetricOperator {
    @Override
    public int order() {
      return chosen.count();
    }

    @Override
    public Matrix times(Matrix x) {
      Dense scaled = new Dense(x.rows(), x.columns());
      scaled.combineRows(0, 1, chosen.factors(), Storage.dense(x));
      Matrix image = whole.times(Storage.matrix(chosen.spread(scaled)));
      Dense kept = chosen.gather(Storage.dense(image));
      return Storage.matrix(scaled.combineRows(0, 1, chosen.factors(), kept));
    }

    @Override
    public OptionalDouble lowerBound() {
      return OptionalDouble.of(0);
    }
  }
}
