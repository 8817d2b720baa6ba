package org.stiefel.applications;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Moments;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.engine.Stiefel;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.matrix.SymmetricOperator;

/** Seeded test data, and the engine. */
final class Samples {
  static final Stiefel ENGINE = Stiefel.load();

  private Samples() {}

  static Matrix normal(int rows, int columns, long seed) {
    Random random = new Random(seed);
    return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
  }

  static Matrix definite(int n, long seed) {
    Matrix x = normal(2 * n, n, seed);
    return x.transposeTimes(x).times(0.5 / n);
  }

  /** Row i is in class i mod {@code classes}. */
  static List<String> labels(int rows, int classes) {
    return IntStream.range(0, rows).mapToObj(i -> Integer.toString(i % classes)).toList();
  }

  /** Samples about one centre for each of the {@link #labels}. */
  static Matrix clustered(int rows, int columns, int classes) {
    Matrix centres = normal(classes, columns, 11);
    return normal(rows, columns, 12)
        .plus(Matrix.of(rows, columns, (i, j) -> centres.get(i % classes, j)));
  }

  static SparseMatrix sparse(Matrix dense) {
    SparseMatrix.Builder builder = SparseMatrix.builder(dense.rows(), dense.columns());
    for (int i = 0; i < dense.rows(); i++) {
      for (int j = 0; j < dense.columns(); j++) {
        if (dense.get(i, j) != 0) {
          builder.add(i, j, dense.get(i, j));
        }
      }
    }
    return builder.build();
  }

  /** Returns tr(PᵀAP). */
  static double trace(Matrix a, Matrix p) {
    return p.dot(a.times(p));
  }

  /** Scales the columns from 1 down to {@code last}, geometrically. */
  static Matrix graded(Matrix x, double last) {
    return Matrix.of(
        x.rows(), x.columns(), (i, j) -> x.get(i, j) * Math.pow(last, j / (x.columns() - 1.0)));
  }

  /** The statistics of samples, with a covariance that is known only by its products. */
  static Summary matrixFree(Matrix x, List<String> labels) {
    Summary formed = new Moments(x.columns()).add(x, labels).summary();
    SymmetricOperator products = SymmetricOperator.of(x.columns(), formed.within().matrix()::times);
    Covariance within = new Covariance(products, formed.within().variances());
    return new Summary(formed.classes(), formed.counts(), formed.mean(), formed.offsets(), within);
  }
}
