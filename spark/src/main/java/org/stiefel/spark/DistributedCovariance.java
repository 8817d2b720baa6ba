package org.stiefel.spark;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.storage.StorageLevel;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/**
 * The within-class covariance of samples that the executors keep.
 *
 * <p>Centring would fill sparse rows, so it is done to their scores. With the class means M and the
 * matrix E of class indicators, the tasks compute S = XP − E(MP), XᵀS and EᵀS, and the driver (XᵀS
 * − MᵀEᵀS) / m. That cancels digits in a column whose mean is far above its spread. Such a column
 * has few zeros to lose, and is centred before the rows are cached.
 */
final class DistributedCovariance implements AutoCloseable {
  private final JavaSparkContext context;
  private final JavaRDD<CachedRow> rows;
  private final Tree tree;
  private final long count;

  /** A row for each class, from the origin of the cached rows. */
  private final Matrix means;

  DistributedCovariance(Samples samples, Profile profile) {
    context = JavaSparkContext.fromSparkContext(samples.rows().context());
    tree = samples.tree();
    count = profile.count();
    double[] mean = profile.mean().toRowMajor();
    double[] origin = origin(profile);
    Matrix offsets = profile.offsets();
    means =
        Matrix.of(offsets.rows(), mean.length, (c, j) -> (mean[j] - origin[j]) + offsets.get(c, j));
    SparseVector shift = Vectors.dense(origin).toSparse();
    Map<String, Integer> groups = new HashMap<>();
    profile.classes().forEach(label -> groups.put(label, groups.size()));
    rows =
        samples
            .rows()
            .map(
                sample ->
                    CachedRow.of(
                        sample.values.toSparse(),
                        shift,
                        Objects.requireNonNull(
                            groups.get(sample.label), "the data changed between passes")))
            .setName("Stiefel samples")
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  private static double[] origin(Profile profile) {
    Matrix shares =
        Matrix.of(
            1,
            profile.counts().size(),
            (i, c) -> (double) profile.counts().get(c) / profile.count());
    Matrix variances = profile.variances().plus(shares.times(profile.offsets().map(d -> d * d)));
    return CachedRow.origin(profile.mean().toRowMajor(), variances.toRowMajor());
  }

  /** The covariance of a range of columns. */
  SymmetricOperator block(Range range) {
    return new SymmetricOperator() {
      @Override
      public int order() {
        return range.size();
      }

      @Override
      public Matrix times(Matrix p) {
        return DistributedCovariance.this.times(range, range, p);
      }

      @Override
      public OptionalDouble lowerBound() {
        return OptionalDouble.of(0);
      }
    };
  }

  /** In one job, the covariance of the left columns with the right ones, times P. */
  Matrix times(Range left, Range right, Matrix p) {
    int k = p.columns();
    double[] meanScores = right.of(means).times(p).toRowMajor();
    Broadcast<double[]> block = context.broadcast(p.toRowMajor());
    try {
      double[] sums =
          tree.reduce(
              rows,
              part -> sums(part, left, right, block.value(), meanScores),
              DistributedCovariance::add);
      Matrix stacked = Matrix.ofRowMajor(left.size() + means.rows(), k, sums);
      Matrix centring = left.of(means).transposeTimes(stacked.rows(left.size(), stacked.rows()));
      return stacked.rows(0, left.size()).minus(centring).times(1.0 / count);
    } finally {
      block.destroy();
    }
  }

  @Override
  public void close() {
    rows.unpersist(false);
  }

  /** One partition's XᵀS above its EᵀS, row by row. */
  private static double[] sums(
      Iterator<CachedRow> part, Range left, Range right, double[] p, double[] meanScores) {
    int k = p.length / right.size();
    double[] sums = new double[left.size() * k + meanScores.length];
    double[] scores = new double[k];
    while (part.hasNext()) {
      CachedRow row = part.next();
      for (int j = 0; j < k; j++) {
        scores[j] = -meanScores[row.group * k + j];
      }
      row.addProduct(right, p, scores);
      row.addOuterProduct(left, scores, sums);
      for (int j = 0; j < k; j++) {
        sums[(left.size() + row.group) * k + j] += scores[j];
      }
    }
    return sums;
  }

  private static double[] add(double[] sum, double[] term) {
    Arrays.setAll(sum, e -> sum[e] + term[e]);
    return sum;
  }
}
