package org.stiefel.applications;

import java.util.Random;
import org.stiefel.engine.Stiefel;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;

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
}
