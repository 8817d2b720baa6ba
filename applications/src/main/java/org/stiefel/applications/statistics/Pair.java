package org.stiefel.applications.statistics;

import java.util.List;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/**
 * Two tables of the same samples.
 *
 * @param cross the covariance of x's variables, one to a row, with y's
 */
public record Pair(Side x, Side y, Matrix cross) {
  /** From the formed statistics of rows that hold x's columns, then y's. */
  public static Pair of(Schema x, Treatment ofX, Schema y, Treatment ofY, Summary joint) {
    int n = x.columns().size();
    int end = joint.mean().columns();
    return ofColumns(
        Side.of(x, joint.slice(0, n), ofX),
        Side.of(y, joint.slice(n, end), ofY),
        joint.total().matrix().toDense().rows(0, n).columns(n, end));
  }

  /** From two sides made by {@link Side#of}, and the covariance of all their tables' columns. */
  public static Pair ofColumns(Side x, Side y, Matrix cross) {
    Dense picked = x.columns().pick(y.columns().pick(Storage.dense(cross)).transpose());
    return new Pair(x, y, Storage.matrix(picked.transpose()));
  }

  /** Pairs labelled samples with the indicators of their classes. */
  public static Pair withIndicators(Side x) {
    Summary summary = x.summary();
    double[] shares = summary.shares();
    int c = shares.length;
    Matrix covariance = Matrix.of(c, c, (i, j) -> shares[i] * ((i == j ? 1 : 0) - shares[j]));
    Summary indicators =
        new Summary(
            List.of(Moments.UNLABELLED),
            List.of(summary.count()),
            Matrix.ofRowMajor(1, c, shares),
            Matrix.zeros(1, c),
            Covariance.of(Storage.dense(covariance)));
    Schema schema = new Schema("the matrix of class indicators", summary.classes(), true);
    return new Pair(
        x,
        Side.of(schema, indicators, new Treatment(false, true, 0)),
        Matrix.of(x.order(), c, (j, i) -> shares[i] * summary.offsets().get(i, j)));
  }

  /** The pair of the sides' {@link Side#varying} parts. */
  public Pair varying(Deadline deadline) {
    Side left = x.varying(deadline);
    Side right = y.varying(deadline);
    return new Pair(left, right, left.narrow(x, right.narrow(y, cross.transpose()).transpose()));
  }

  /** The two sides. */
  public List<Side> sides() {
    return List.of(x, y);
  }

  /** The cross-covariance in units of the standard deviations, which must be positive. */
  public Dense correlations() {
    return new Dense(x.order(), y.order())
        .combineRows(0, 1, inverseDeviations(x), Storage.dense(cross))
        .scaleColumns(inverseDeviations(y));
  }

  private static double[] inverseDeviations(Side side) {
    return side.summary().variances().map(variance -> 1 / Math.sqrt(variance)).toRowMajor();
  }
}
