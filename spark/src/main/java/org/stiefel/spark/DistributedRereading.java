package org.stiefel.spark;

import java.io.Serial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Stack;
import org.stiefel.applications.statistics.Triangle;
import org.stiefel.kernel.Parallel;
import org.stiefel.matrix.Matrix;

/** Reads the samples again in one job, which merges the partitions' triangular factors. */
record DistributedRereading(Samples samples) implements Rereading {
  @Override
  public Matrix factor(Pair pair, @Nullable Matrix basis) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(samples.rows().context());
    Reader reader = new Reader(pair, basis, samples.isPaired());
    Broadcast<Reader> shared = context.broadcast(reader);
    Matrix factor;
    try {
      factor =
          samples
              .tree()
              .reduce(
                  samples.rows(),
                  part -> Parallel.limitedTo(1, () -> shared.value().factor(part)),
                  Triangle::merge)
              .factor();
    } finally {
      shared.destroy();
    }
    Matrix x = factor.columns(0, reader.width);
    Matrix y = pair.y().variables(factor.columns(reader.width, factor.columns()));
    return Stack.of(List.of((basis == null ? pair.x().variables(x) : x).transpose(), y.transpose()))
        .transpose();
  }

  /** Turns each sample into its features, or their products with the weights, and its targets. */
  private static final class Reader implements Serializable {
    @Serial private static final long serialVersionUID = 1L;

    final int width;

    private final Range features;
    private final double @Nullable [] weights;
    private final SparseVector origin;
    private final double[] targetMeans;

    /** Empty where the targets are numbers. */
    private final ArrayList<String> classes;

    Reader(Pair pair, @Nullable Matrix basis, boolean paired) {
      Side x = pair.x();
      features = new Range(0, x.schema().columns().size());
      width = basis == null ? features.size() : basis.columns();
      weights = basis == null ? null : x.weights(basis).toRowMajor();
      targetMeans = pair.y().mean();
      classes = new ArrayList<>(paired ? List.of() : pair.y().schema().columns());
      origin = Vectors.dense(CachedRow.origin(x.mean(), x.variances())).toSparse();
    }

    Triangle factor(Iterator<Sample> part) {
      Triangle triangle = new Triangle(width + targetMeans.length);
      double[] row = new double[width + targetMeans.length];
      Range targets = new Range(features.to(), features.to() + targetMeans.length);
      while (part.hasNext()) {
        Sample sample = part.next();
        CachedRow entries = CachedRow.of(sample.values.toSparse(), origin, 0);
        double[] x = new double[width];
        if (weights == null) {
          entries.copyTo(features, x);
        } else {
          entries.addProduct(features, weights, x);
        }
        double[] y = new double[targetMeans.length];
        if (classes.isEmpty()) {
          entries.copyTo(targets, y);
        } else {
          Arrays.setAll(y, c -> classes.get(c).equals(sample.label) ? 1 : 0);
        }
        Arrays.setAll(row, j -> j < width ? x[j] : y[j - width] - targetMeans[j - width]);
        triangle.add(row);
      }
      return triangle.flush();
    }
  }
}
