package org.stiefel.spark;

import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.stiefel.applications.statistics.Moments;

/** One checked row. Like all that Spark stores or shuffles it is no record, which Kryo refuses. */
final class Sample implements Serializable {
  @Serial private static final long serialVersionUID = 1L;

  final Vector values;
  final String label;

  Sample(Vector values, String label) {
    this.values = values;
    this.label = label;
  }

  /** An unlabelled sample with the entries of x, then those of y. */
  static Sample joining(Vector x, Vector y) {
    if (x instanceof DenseVector && y instanceof DenseVector) {
      return new Sample(Vectors.dense(concat(x.toArray(), y.toArray())), Moments.UNLABELLED);
    }
    SparseVector left = x.toSparse();
    SparseVector right = y.toSparse();
    int[] indices =
        IntStream.concat(
                IntStream.of(left.indices()), IntStream.of(right.indices()).map(j -> x.size() + j))
            .toArray();
    double[] entries = concat(left.values(), right.values());
    return new Sample(Vectors.sparse(x.size() + y.size(), indices, entries), Moments.UNLABELLED);
  }

  private static double[] concat(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
