package org.stiefel.applications.statistics;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;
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
  public int nullity(long degreesOfFreedom, Deadline deadline) {
    long varying = Arrays.stream(variances.toRowMajor()).filter(variance -> variance > 0).count();
    int least = variances.columns() - (int) Math.min(degreesOfFreedom, varying);
    return isFormed() ? deadline.prepare(this::countNullDirections, () -> least) : least;
  }

  private int countNullDirections() {
    Dense shifted = lowered(correlations());
    return Cholesky.overwrite(shifted.copy()).isPresent()
        ? 0
        : (int) Arrays.stream(Eigen.valuesOf(shifted)).filter(value -> value <= 0).count();
  }

  /** Whether the entries are known, and not only the products. */
  public boolean isFormed() {
    return matrix instanceof Matrix;
  }

  /** The entries, scaled to a unit diagonal; a variable without variance has zeros. */
  public Dense correlations() {
    double[] scaling = variances.map(v -> v > 0 ? 1 / Math.sqrt(v) : 0).toRowMajor();
    return new Dense(scaling.length, scaling.length)
        .combineRows(0, 1, scaling, Storage.dense(matrix.toDense()))
        .scaleColumns(scaling);
  }

  /** A copy of correlations that is definite only if the variables vary in every direction. */
  static Dense lowered(Dense correlations) {
    return correlations.copy().addDiagonal(-NEGLIGIBLE);
  }

  /** The formed covariance of the variables' combinations in the columns of {@code weights}. */
  public Covariance combined(Matrix weights) {
    return of(
        Storage.dense(weights).transposeTimes(Storage.dense(matrix.times(weights))).symmetrize());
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
